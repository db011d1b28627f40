"""What the bundled programs run."""

import sys

from orcap_app.cli import main

sys.exit(main())
