"""What `plan`, `contract` and `report` all print of a recommendation."""

from orcap_app.exhibits import acceptance, shift
from orcap_app.exhibits import plan as exhibits
from orcap_app.exhibits.day import timetable
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import PlannedOutcome
from orcap_app.study.cautions import cautions, refusal
from orcap_app.study.recommendation import Recommendation


def warnings_of(found: Recommendation) -> list[str]:
    problems = [refusal(found)] if found.contract is None and found.outcome.refusers else []
    return (
        problems
        + ["No option pays." if found.planned else "Neither option pays."] * (not found.decision.pays)
        + acceptance.reversal(found)
        + cautions(found)
    )


def plan_text(outcome: PlannedOutcome) -> list[str | Table]:
    parts: list[str | Table] = [
        exhibits.need_sentence(outcome.plan),
        exhibits.options_table(outcome),
        *exhibits.reasons(outcome.plan, outcome.plan.options),
    ]
    if chosen := outcome.chosen.evening:
        parts += [shift.shift_sentence(chosen), timetable(chosen.day)]
    return parts


def volunteers_text(found: Recommendation) -> list[str]:
    if not found.turnouts:
        return [acceptance.aim_sentence(found)] if any(party.goal for party in found.terms.parties) else []
    each = " ".join(map(acceptance.turnout_sentence, found.turnouts))
    return [f"Who would say yes: {each}", " ".join([acceptance.aim_sentence(found), *acceptance.price_of_more(found)])]
