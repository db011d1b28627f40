"""`python -m orcap_app` is the `orcap` command."""

import sys
from pathlib import Path

# With -m, Python looks in the working directory first, where a `survey` folder or a `numpy.py` may be the user's.
_HOME = Path(__file__).absolute().parents[1]
if Path(sys.path[0]).absolute() == Path.cwd() != _HOME:
    del sys.path[0]

from orcap_app.cli import main  # noqa: E402

sys.exit(main())
