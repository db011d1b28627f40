"""Where a plan that was made from a case log may not hold."""

from collections.abc import Iterator

from orcap_app.study.logged import POOLS
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import FULL_DAY_NAMES, count, listed, percent, plain

_MEASURED = {
    "rooms": lambda rooms: count(rooms, "room"),
    "cases_per_room": lambda cap: f"at most {count(cap, 'case')} in each",
    "arrivals_per_day": lambda cases: f"{count(cases, 'case')} a day",
    "case_mean_minutes": lambda minutes: f"cases of {plain(minutes)} minutes",
    "day_start": lambda start: f"a first case at {start}",
    "current_reliability": lambda share: f"{percent(share)} on time today",
}


def not_logged(study: Study) -> list[str]:
    """In a study that has figures from a log: those that are still as they were before it, and that nobody typed."""
    paths = {f"scenario.hospital.{key}": say for key, say in _MEASURED.items()}
    if not any(study.origin(path) == "logged" for path in (*paths, POOLS)):
        return []
    left = {path: say for path, say in paths.items() if study.origin(path) in ("example", "file")}
    if not left:
        return []
    whose = "the example's" if any(study.origin(path) == "example" for path in left) else "the scenario's"
    figures = listed([say(study.get(path)) for path, say in left.items()])
    return [f"The case log did not give these, so the plan uses {whose}: {figures}."]


def outdated_use(study: Study) -> list[str]:
    """A logged use of the hours sets the space by day, and does not follow the figures that it was measured with."""
    use, keys = study.scenario.hospital.day_use, ("arrivals_per_day", "case_mean_minutes", "lists_a_week")
    if use is None or study.origin("scenario.hospital.day_use") != "logged":
        return []
    if not any((f"scenario.hospital.{key}", "typed") in study.origins for key in keys):
        return []
    return [
        f"The lists' hours are taken to be {percent(use)} filled, as in the log, although their cases or their number "
        "have been typed since. Change or clear “Hours filled” for the space by day to follow."
    ]


def _backtest(answer: Recommendation) -> Iterator[str]:
    if (test := answer.backtest) is None:
        return
    if not test.kept:
        yield (
            f"Tried on logged cases that it had not seen, the {answer.kind.noun} fell short: "
            f"{percent(min(test.delivered.on_time))} on time against {percent(test.reliability)}, and "
            f"{percent(test.delivered.finished)} ended in time."
        )
    if late := test.late_weekdays:
        shares = listed([f"{percent(day.delivered.on_time[0])} of {FULL_DAY_NAMES[day.name]}s" for day in late])
        yield f"In the log, the rooms were free in time on only {shares}, against {percent(test.reliability)} promised."


def log_cautions(answer: Recommendation) -> Iterator[str]:
    """On the first week, if it is recommended."""
    if not answer.recommended:
        return
    if (lists := answer.lists) and lists.fillable < lists.needed:
        yield (
            f"The services could fill only {lists.fillable} of the {count(lists.needed, 'list')} a week with their own "
            "cases. The rest would have to mix services, or stand part empty."
        )
    for each in answer.first_week:
        yield from _backtest(each)
