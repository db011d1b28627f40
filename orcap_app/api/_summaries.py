"""What `plan`, `contract` and `report` all print of a recommendation."""

from orcap_app.exhibits.offers.agreement import differences
from orcap_app.exhibits.offers.sign_ups import cost_of_the_answers, sign_ups_tables, standing_sentences
from orcap_app.exhibits.plan import acceptance, shift
from orcap_app.exhibits.plan.obstacles import reasons
from orcap_app.exhibits.plan.verdict import story_of, terms_sentence
from orcap_app.exhibits.rooms.day import timetable
from orcap_app.exhibits.table import Table
from orcap_app.study.cautions.general import cautions, refusal
from orcap_app.study.recommendation import Recommendation


def warnings_of(found: Recommendation) -> list[str]:
    problems = [refusal(found)] if found.contract is None and found.outcome.refusers else []
    scenario = found.study.scenario
    if not found.decision.pays and scenario.hospital.margin_per_case and not scenario.outlook:
        problems.append("No option pays." if found.planned else "Neither option pays.")
    return problems + differences(found) + acceptance.reversal(found) + cautions(found)


def plan_text(found: Recommendation) -> list[str | Table]:
    story = story_of(found)
    if (outcome := found.planned) is None:
        return [story.options_table()]
    parts: list[str | Table] = [story.need_sentence(), story.options_table()]
    parts += [*reasons(found, outcome.plan.options), *story.forecast(), story.lowest_point()]
    for each in found.first_week if outcome.recommended else ():
        assert each.outcome.staffed
        parts += [terms_sentence(each), shift.shift_sentence(each.outcome.staffed)]
        parts += [timetable(each.day)] if each.day else []
    return parts


def volunteers_text(found: Recommendation) -> list[str]:
    predicted = [each for each in found.turnouts if not each.pledges]
    if not (predicted and (found.recommended or found.terms_refused)):
        return [acceptance.aim_sentence(found)] if any(party.goal for party in found.terms.parties) else []
    each = " ".join([*map(acceptance.turnout_sentence, predicted), acceptance.worse_off_sentence(found)]).strip()
    aim = " ".join([acceptance.aim_sentence(found), *acceptance.price_of_more(found)])
    return [f"Who would say yes to {found.kind.one}, as predicted: {each}", aim]


def sign_ups_text(found: Recommendation) -> list[str | Table]:
    if not found.answers:
        return []
    return [*standing_sentences(found).values(), *cost_of_the_answers(found), *sign_ups_tables(found)]
