"""The public Python interface: one function per command, each returning what the command prints.

    >>> from orcap_app import api
    >>> api.contract("resources/examples/paper.toml").data["decision"]
    'extend'

Only the names in `__all__` are kept stable between releases.
"""

from orcap_app.api._answer import Answer
from orcap_app.api._audit import audit
from orcap_app.api._calibrate import calibrate
from orcap_app.api._contract import contract
from orcap_app.api._fit import fit
from orcap_app.api._frontier import frontier
from orcap_app.api._plan import plan
from orcap_app.api._report import report
from orcap_app.api._simulate import simulate
from orcap_app.errors import InputError

__all__ = ["Answer", "InputError", "audit", "calibrate", "contract", "fit", "frontier", "plan", "report", "simulate"]
