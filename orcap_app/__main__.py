"""`python -m orcap_app` is the `orcap` command."""

import sys

from orcap_app.cli import main

sys.exit(main())
