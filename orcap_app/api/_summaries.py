"""What `plan`, `contract` and `report` all print of a recommendation."""

from orcap_app.exhibits.offers.agreement import differences
from orcap_app.exhibits.offers.sign_ups import sign_ups_table, standing_sentences
from orcap_app.exhibits.plan import acceptance, options, shift
from orcap_app.exhibits.plan.obstacles import reasons
from orcap_app.exhibits.plan.verdict import terms_sentence
from orcap_app.exhibits.rooms.day import timetable
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import PlannedOutcome
from orcap_app.study.cautions.general import cautions, refusal
from orcap_app.study.recommendation import Recommendation


def warnings_of(found: Recommendation) -> list[str]:
    problems = [refusal(found)] if found.contract is None and found.outcome.refusers else []
    scenario = found.study.scenario
    if not found.decision.pays and scenario.hospital.margin_per_case and not scenario.outlook:
        problems.append("No option pays." if found.planned else "Neither option pays.")
    return problems + differences(found) + acceptance.reversal(found) + cautions(found)


def plan_text(found: Recommendation, outcome: PlannedOutcome) -> list[str | Table]:
    plan = outcome.plan
    parts: list[str | Table] = [
        options.need_sentence(plan),
        options.options_table(outcome),
        *reasons(plan, plan.options),
    ]
    parts += [options.years_table(outcome.chosen)] if outcome.chosen.name else []
    for each in found.first_week if outcome.recommended else ():
        assert each.planned and each.planned.staffed and each.day
        parts += [terms_sentence(each), shift.shift_sentence(each.planned.staffed), timetable(each.day)]
    return parts


def volunteers_text(found: Recommendation) -> list[str]:
    if not (found.turnouts and (found.recommended or found.terms_refused)):
        return [acceptance.aim_sentence(found)] if any(party.goal for party in found.terms.parties) else []
    each = " ".join(map(acceptance.turnout_sentence, found.turnouts))
    aim = " ".join([acceptance.aim_sentence(found), *acceptance.price_of_more(found)])
    return [f"Who would say yes to {found.kind.one}: {each}", aim]


def sign_ups_text(found: Recommendation) -> list[str | Table]:
    return [" ".join(standing_sentences(found)), sign_ups_table(found)] if found.signed else []
