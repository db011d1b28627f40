"""Every input in plain words: its label, unit and meaning. Forms, help and the printed assumptions use these."""

import math
from dataclasses import dataclass
from typing import Any, Literal

from orcap_app.wording import Shown, plain

Kind = Literal["count", "number", "money", "percent", "text", "choice", "switch", "percents", "moneys", "numbers"]

ORIGINS = {
    "typed": "typed",
    "logged": "logged",
    "example": "example",
    "published": "published",
    "file": "from file",
    "surveyed": "surveyed",
    "simulated": "simulated",
}


@dataclass(frozen=True)
class Field:
    path: str
    label: str
    kind: Kind
    help: str
    unit: str = ""
    choices: tuple[tuple[str, str], ...] = ()
    slider: tuple[int, int] | None = None
    """The range of a slider beside the field, in the units shown."""
    blank: str = ""
    """What an empty field means, if it may be empty."""

    def unit_text(self, currency: str) -> str:
        return currency if "money" in self.kind else "%" if "percent" in self.kind else self.unit

    def text(self, value: Any) -> str:
        """The value as it is typed, without its unit."""
        if value is None or value == math.inf:
            return ""
        if self.kind in ("text", "choice"):
            return str(dict(self.choices).get(value, value))
        numbers = value if isinstance(value, tuple) else (value,)
        text = "; ".join(plain(round(100 * x, 4) if "percent" in self.kind else x) for x in numbers)
        return text.replace(",", "") if self.kind == "number" else text

    def shown(self, value: Any, currency: str) -> str:
        text = self.text(value)
        if not text or not isinstance(value, int | float):
            return text or self.blank
        unit = self.unit_text(currency)
        gap = " " if unit[-1:].isalpha() else ""
        return Shown(f"{unit}{gap}{text}" if self.kind == "money" else f"{text}{gap}{unit}", value)


def _at(section: str, *fields: Field) -> dict[str, Field]:
    return {field.path: Field(**{**vars(field), "path": f"{section}{field.path}"}) for field in fields}


SHAPES = (("lognormal", "Lognormal"), ("gamma", "Gamma"), ("normal", "Normal"), ("empirical", "As logged"))
_RELIABILITY = "The share of cases that find the room free at their scheduled start."

HOSPITAL = _at(
    "scenario.hospital.",
    Field("name", "Hospital", "text", "Printed on every report."),
    Field("currency", "Currency", "text", "The symbol before every amount. Changing it converts nothing."),
    Field("rooms", "Rooms", "count", "Operating rooms staffed on a working day."),
    Field("cases_per_room", "Most cases a room", "count", "The cap on cases scheduled in one room on one day."),
    Field("arrivals_per_day", "New cases a day", "number", "Cases added to the queue on an average working day."),
    Field("current_reliability", "On time today", "percent", _RELIABILITY, slider=(1, 99)),
    Field("day_start", "First case at", "text", "The first scheduled start of the day, as 24-hour time."),
    Field("working_days_per_year", "Working days a year", "number", "Days on which cases are scheduled."),
    Field("case_mean_minutes", "Mean case length", "number", "Room time per case, turnover included.", "min"),
    Field(
        "case_sd_minutes",
        "Spread of case length",
        "number",
        "The standard deviation of the part of case length that the scheduler cannot foresee.",
        "min",
    ),
    Field(
        "case_distribution",
        "Shape of case length",
        "choice",
        "Lognormal suits most surgery. “As logged” takes the shape of an applied case log.",
        choices=SHAPES,
    ),
    Field(
        "first_start_mean_minutes",
        "First case late by",
        "number",
        "The day's first delay, on average.",
        "min",
    ),
    Field(
        "first_start_sd_minutes",
        "Spread of that delay",
        "number",
        "The first delay's standard deviation.",
        "min",
    ),
    Field("margin_per_case", "Margin per case", "money", "Revenue less every cost except staffing the room."),
    Field("regular_cost_per_hour", "Room cost an hour", "money", "Staffing one room for one regular hour."),
    Field(
        "overtime_premium_per_hour",
        "Overtime premium",
        "money",
        "Paid per room-hour on top of the regular cost.",
    ),
)

EXPANSION = _at(
    "scenario.expansion.",
    Field("rooms", "Extra rooms", "count", "Rooms to build, or to open in the evening."),
    Field("cases_per_room", "Most cases an extra room", "count", "The cap on cases in one extra room per shift."),
    Field("arrivals_per_day", "Extra cases a day", "number", "The new demand that the extra rooms will serve."),
    Field("evening_start", "Evening starts at", "text", "The evening's first scheduled start, as 24-hour time."),
    Field(
        "profit_polynomial",
        "Typed profit curve",
        "numbers",
        "Profit per shift as a + b×reliability + c×reliability², typed as a; b; c. It replaces the computed curve.",
        blank="computed",
    ),
    Field("build_cost_per_room", "Cost to build a room", "money", "Paid at the start, for each new room."),
    Field(
        "running_cost_per_room_year",
        "Upkeep a year",
        "money",
        "What each new room costs a year, apart from staff.",
    ),
    Field(
        "evening_setup_cost",
        "Evening set-up cost",
        "money",
        "Paid once, at the start, to open the evening shift.",
    ),
    Field("cost_of_capital", "Cost of capital", "percent", "The yearly rate at which later cash is discounted."),
    Field(
        "horizon_years",
        "Horizon",
        "number",
        "Years of cash that count. Empty is for ever.",
        "years",
        blank="for ever",
    ),
    Field(
        "cash_flow_timing",
        "Cash arrives at",
        "choice",
        "Whether a year's profit is counted at its end or at its start.",
        choices=(("end", "Year end"), ("start", "Year start")),
    ),
)

QUESTIONS = _at(
    "questions.",
    Field("people_expected", "People you expect", "count", "Respondents in one category, to judge the deck by."),
    Field(
        "grace_minutes",
        "Grace period",
        "number",
        "A case this late, or less, still counts as on time.",
        "min",
    ),
    Field(
        "method",
        "Method",
        "choice",
        "Exact uses the true distributions. Paper is the approximation as published. Contracts always use exact.",
        choices=(("exact", "Exact"), ("paper", "Paper")),
    ),
    Field(
        "overlay_paper",
        "Overlay the paper's method",
        "switch",
        "Shows what its timetables promise and deliver.",
    ),
    Field(
        "longest_wait_days",
        "Longest average wait",
        "number",
        "To get on the schedule; above half a day.",
        "days",
    ),
    Field("least_reliability", "On time at least", "percent", _RELIABILITY, slider=(1, 99)),
    Field("growth", "Demand grows by", "percent", "The rise in new cases a day to plan for.", slider=(0, 100)),
    Field("growth_per_year", "Growth a year", "percent", "Turns growth into years from now."),
    Field("improvement.mean_cut", "Cases shorter by", "percent", "A cut in mean case length.", slider=(0, 50)),
    Field(
        "improvement.spread_cut",
        "Spread smaller by",
        "percent",
        "A cut in the spread of case length.",
        slider=(0, 100),
    ),
    Field(
        "improvement.first_start_cut",
        "First delay smaller by",
        "percent",
        "A cut in both the mean and the spread of the first case's delay.",
        slider=(0, 100),
    ),
    Field(
        "improvement.share_to_reliability",
        "Gain spent on reliability",
        "percent",
        "How much of the saving buys longer buffers; the rest is profit.",
        slider=(0, 100),
    ),
    Field(
        "promised_reliability",
        "Promise on time",
        "percent",
        "A negotiated reliability. Empty is the most profitable one.",
        slider=(1, 99),
        blank="best",
    ),
    Field(
        "share_to_win",
        "Share to win",
        "percent",
        "Of each surveyed category, judged one by one.",
        slider=(1, 100),
    ),
    Field("evenings_a_week", "Evenings a week each", "number", "How many evenings a week one volunteer works."),
    Field(
        "simulated_days",
        "Days to simulate",
        "count",
        "Working days after the warm-up. More narrows the intervals.",
    ),
    Field("seed", "Random seed", "count", "The same seed gives the same simulated patients and resamples."),
)

DECK = _at(
    "deck_plan.",
    Field("size", "Cards", "count", "Cards that the utilities are fitted to. Twelve take about ten minutes."),
    Field("holdouts", "Holdout cards", "count", "Extra cards that are ranked but not fitted, to test the fit."),
    Field("seed", "Deck number", "count", "The same number and levels give the same deck on every laptop."),
    Field(
        "reliabilities",
        "On-time levels",
        "percents",
        "Separate them with semicolons. Today's is always added.",
    ),
    Field("bonuses", "Bonus levels", "moneys", "Separate them with semicolons. Span what you might really pay."),
    Field("shift_title", "Heading for shift", "text", "Wording on the cards."),
    Field("day_wording", "Word for day", "text", "Wording on the cards, such as “Day, 07:30–15:30”."),
    Field("evening_wording", "Word for evening", "text", "Wording on the cards, such as “Evening, from 15:30”."),
    Field("reliability_title", "Heading for on time", "text", "Wording on the cards."),
    Field("bonus_title", "Heading for bonus", "text", "Wording on the cards."),
)

OTHER = _at(
    "",
    Field("instruction", "Instruction", "text", "What each person reads before ranking, on screen and on paper."),
    Field(
        "estimator",
        "Method",
        "choice",
        "How rankings become utilities. Logit is the most accurate; the other two fit each person alone.",
        choices=(("logit", "Logit"), ("ols", "OLS"), ("linmap", "LINMAP")),
    ),
    Field("printing.title", "Title", "text", "The heading of the board report."),
    Field(
        "printing.paper",
        "Paper",
        "choice",
        "For everything printed.",
        choices=(("A4", "A4"), ("Letter", "Letter")),
    ),
)

CATEGORY = _at(
    "",
    Field("name", "Category", "text", "A group of staff whose agreement the evening shift needs."),
    Field(
        "staff_per_room",
        "Per room",
        "number",
        "How many of them one room needs. 0 leaves them out of the contract.",
    ),
    Field("headcount", "On staff", "count", "How many could be asked to work evenings.", blank="unknown"),
    Field(
        "evening",
        "Evening",
        "number",
        "The utility of an evening against a day; usually negative.",
        blank="none",
    ),
    Field("reliability", "On time", "number", "The utility of going from 0% to 100% on time.", blank="none"),
    Field("bonus", "Bonus", "number", "The utility of one unit of money per shift.", blank="none"),
)

SERVICE = _at(
    "",
    Field("name", "Service", "text", "A surgical service that holds block time."),
    Field("arrivals_per_day", "Cases a day", "number", "The service's new cases on an average working day."),
    Field("case_mean_minutes", "Mean min", "number", "The service's mean case length, turnover included."),
    Field("case_sd_minutes", "Spread min", "number", "The standard deviation of the service's case length."),
    Field(
        "wait_list_use",
        "Wait list %",
        "percent",
        "The share of its overflow offered to other rooms the day before.",
    ),
)
