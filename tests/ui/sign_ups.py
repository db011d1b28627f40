"""Steps shared by the tests of the sign-up."""

from orcap_app.files.studies import StudyFile


def ask_the_offer(user):
    user.go("Staff", "Collect")
    user.click("Sign up to the offer")
    user.bot.waitUntil(lambda: user.page.present_offer.is_current, timeout=90_000)
    return user.answer()


def answers(study):
    return sorted((each.category, *dict(each.a_month).values()) for each in study.sign_ups)


def on_disk(tmp_path):
    return StudyFile.open(tmp_path / "study.orcap").study
