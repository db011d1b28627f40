"""What the Collect page shows beside its form: how many have answered, and what to mind."""

from collections.abc import Sequence

from orcap_app.exhibits.offers.notice import Notice
from orcap_app.exhibits.offers.offer import answered_table, terms_table
from orcap_app.exhibits.survey.deck import day_shift_reminder
from orcap_app.exhibits.survey.respondents import counts_table
from orcap_app.study.cautions.general import FEWEST_TO_TRUST, survey_cautions
from orcap_app.study.model import Study
from orcap_app.ui.page import View
from orcap_app.ui.widgets.results import Rows
from orcap_app.wording import count


def _reminders(study: Study, url: str) -> Rows:
    listening = f"Phones can answer at {url} until you stop. The traffic is not encrypted." if url else ""
    texts = {"url": listening, "reminder": day_shift_reminder(study)}
    return [{key: text} for key, text in texts.items() if text]


def rankings_view(study: Study, url: str, advice: Sequence[str]) -> View[None]:
    if study.responses:
        headline = f"{count(len(study.responses), 'ranking')} so far."
    elif url:
        headline = "No rankings yet."
    else:
        headline = "No rankings yet. Collect them from phones or on screen, type in paper sheets, or import a file."
    aim = (
        f"Aim for {FEWEST_TO_TRUST} or more people in each category. Team shows what they said, and "
        "Analysis > Survey checks finds rankings that look like slips."
    )
    pending = f"There is a new deck under Cards. Until you switch to it, deck {study.deck.code} is in use."
    rows: Rows = [*_reminders(study, url), {"counts": counts_table(study)}, {"aim": aim}]
    return View(headline, rows, [*advice, *[pending] * study.deck_is_outdated, *survey_cautions(study)])


def offer_view(study: Study, notice: Notice, url: str, advice: Sequence[str]) -> View[None]:
    offer = notice.offer
    answers = sum(each.offer == offer.id for each in study.sign_ups)
    headline = f"{count(answers, 'answer')} to the offer so far." if answers else "Nobody has answered the offer yet."
    aim = "Ask everyone, and keep each “none” too. Terms > Who would say yes shows whether the answers fill the rota."
    if earlier := len(study.sign_ups) - answers:
        aim += (
            f" Offers on other terms have {count(earlier, 'answer')}. Their noes stand until as many answer this one."
        )
    rows: Rows = [
        *_reminders(study, url),
        {"answered": answered_table(offer, study.sign_ups)},
        {"aim": aim},
        {"terms": terms_table(offer)},
        {"told": " ".join(["Staff are also told:", *notice.practical])},
    ]
    return View(headline, rows, [*advice, *notice.cautions])
