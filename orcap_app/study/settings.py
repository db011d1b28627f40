"""The questions that a study asks of its scenario, and how it is printed."""

from typing import Annotated, Literal

from pydantic import Field

from orcap_app.planning.blocks.simulation import DEFAULT_DAYS, FEWEST_DAYS, MOST_DAYS
from orcap_app.planning.expansion.years.course import CourseName
from orcap_app.planning.inputs import (
    MOST_ROOMS,
    CasesPerRoom,
    Frozen,
    Method,
    Money,
    Reliability,
    Rooms,
    Share,
    Text,
    with_fields,
)
from orcap_app.planning.logs.calibration import DEFAULT_GRACE_MINUTES
from orcap_app.planning.rooms.improvement import Improvement
from orcap_app.planning.sources import KINDS, TIMETABLED_KINDS

Section = Literal[
    "contract", "money", "survey", "confidence", "frontier", "block_time", "assumptions", "method", "appendix"
]
USUAL_SECTIONS: tuple[Section, ...] = ("contract", "money", "survey", "confidence", "assumptions", "method")
Paper = Literal["A4", "Letter"]
MustWin = Literal["average", "share", "rota"]


@with_fields(Share | None, {kind.key("reliability"): None for kind in TIMETABLED_KINDS})
@with_fields(tuple[tuple[str, Money], ...], {kind.key("bonuses"): () for kind in KINDS})
class Questions(Frozen):
    """Besides these, each kind of shift has bonuses that have been negotiated, and a promise if it can make one."""

    people_expected: Annotated[int, Field(ge=2, le=500)] = 30
    grace_minutes: Annotated[float, Field(ge=0, le=240)] = DEFAULT_GRACE_MINUTES
    turnover_minutes: Annotated[float, Field(ge=0, le=240)] | None = None
    method: Method = "exact"
    overlay_paper: bool = False
    longest_wait_days: Annotated[float, Field(ge=0.5001, le=1000)] = 1
    least_reliability: Reliability = 0.75
    picked: tuple[CasesPerRoom, Reliability] | None = None
    growth: Annotated[float, Field(ge=0, le=3)] = 0.1
    growth_per_year: Annotated[float, Field(ge=0, le=1)] = 0.03
    """This and `growth` are kept for format 1 studies; a plan states its growth in `Need`."""
    improvement: Improvement = Improvement()
    course: CourseName | None = None
    built_rooms: Annotated[int, Field(ge=0, le=MOST_ROOMS)] | None = None
    """The option that was picked by hand, where a plan has no courses. The two below fix its evening."""
    evening_rooms: Rooms | None = None
    evening_cases_per_room: CasesPerRoom | None = None
    must_win: MustWin = "average"
    rota_confidence: Annotated[float, Field(ge=0.5, le=0.99)] = 0.9
    share_to_win: Annotated[float, Field(ge=0.01, le=1)] = 0.75
    evenings_a_week: Annotated[float, Field(ge=0.1, le=7)] = 1
    simulated_days: Annotated[int, Field(ge=FEWEST_DAYS, le=MOST_DAYS)] = DEFAULT_DAYS
    seed: Annotated[int, Field(ge=0, le=999_999)] = 1


class Printing(Frozen):
    title: Text = "Operating-room capacity: build or extend?"
    paper: Paper = "A4"
    start_date: Text = ""
    """This and the two below are for the offer, which leaves a line to write on for any that is empty."""
    contact: Text = ""
    how_to_sign_up: Text = ""
    offer_new_terms: bool = False
    """Whether staff are offered today's plan in place of the terms that were agreed."""
    sections: tuple[Section, ...] = USUAL_SECTIONS
