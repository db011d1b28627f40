"""Operating-room capacity planning. The public Python interface is `orcap_app.api`; the rest is internal."""

__version__ = "1.3.0"
