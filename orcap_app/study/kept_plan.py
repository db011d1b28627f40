"""A plan as it stood on one day: its inputs, and what orcap found from them then."""

from typing import Literal

from orcap_app.planning.inputs import Frozen, Name, Scenario
from orcap_app.study.settings import Questions

Origin = Literal["typed", "logged", "example", "published", "file"]


class Findings(Frozen):
    """They are never worked out again, so they stay what was printed, whatever rankings or releases come later."""

    advice: str
    terms: tuple[str, ...]
    """A sentence for each shift of the first week."""
    caveat: str
    value: float | None
    doing_nothing: float | None = None
    """Its value on the same inputs, where it is an option."""
    sent_away: float | None = None
    rooms_built: int | None
    lowest_total: float | None
    waiting: tuple[float, ...]
    """At each year's end. It is empty with no waiting list."""
    standard_met: str
    """In words. It is empty with no standard."""
    meets_standard_from: int | None = None
    prices: tuple[tuple[str, str, float | None], ...]
    """A category, a kind of shift or "reliability", and what it was worth to them."""
    rankings: int
    sign_ups: int


class KeptPlan(Frozen):
    name: Name
    scenario: Scenario
    origins: tuple[tuple[str, Origin], ...]
    questions: Questions | None = None
    findings: Findings | None = None
    """Up to format 3, a study kept only scenarios. Those have no questions and no findings."""
