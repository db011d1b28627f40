"""Each picture of the manual. All show made-up hospitals, and say so."""

from datetime import date
from functools import cache, partial

from orcap_app.files.examples import example
from orcap_app.report.session_papers import session_papers


@cache
def waiting():
    study = example("waiting")
    details = {"start_date": "April 2027", "contact": "The theatre office", "how_to_sign_up": "At the staff meeting"}
    return study.changed(printing=study.printing.changed(**details))


def page(tab, name, camera):
    camera.go(waiting(), tab, name)
    return camera.window()


def ranking(camera):
    user = camera.go(waiting(), "Staff", "Collect")
    user.click("Start ranking on screen")
    kiosk = user.page.kiosk
    for name in ("Nurses", "Start", "Skip the piles"):
        user.click(name)
    picture = camera.window(kiosk)
    user.leave_kiosk()
    return picture


def printed(name, number, camera):
    user = camera.go(waiting(), "Documents", "Print")
    user.document(name)
    return camera.printed(user.page.result.document, number)


def paper(camera):
    sheet = camera.printed(session_papers(waiting(), waiting().deck))
    return sheet.copy(0, 0, sheet.width(), sheet.height() * 3 // 5)


def kept_plans(camera):
    user = camera.go(waiting(), "Plan", "Kept plans")
    user.type("Name", "Last week")
    user.go("Plan", "Options")
    user.fill("waiting", patients="6,000")
    user.go("Plan", "Kept plans")
    picture = camera.window()
    user.click("Go back to the earlier plan")
    return picture


def audit(camera):
    # It simulates 20,000 lists as it is imported, which the tests of the manual need not wait for.
    from tests.benchmarks.audit import EASY, USUAL
    from tests.simulated_hospital import export

    study = example("hospital").changed(agreement=EASY.changed(agreed_on=date(2026, 12, 1)))
    user = camera.go(study, "Documents", "Audit")
    user.open_log(export(USUAL.but(held_rooms=0.15), 60, 0, camera.folder / "simulated-log.csv"))
    user.click("Use this log")
    return camera.window()


PICTURES = {
    "options": partial(page, "Plan", "Options"),
    "team": partial(page, "Staff", "Team"),
    "cards": partial(page, "Staff", "Cards"),
    "collect": partial(page, "Staff", "Collect"),
    "paper": paper,
    "ranking": ranking,
    "how-sure": partial(page, "Plan", "How sure"),
    "terms": partial(page, "Terms", "Terms"),
    "report": partial(printed, "Board report", 0),
    "report-money": partial(printed, "Board report", 1),
    "offer": partial(printed, "Staff offer", 0),
    "kept-plans": kept_plans,
    "audit": audit,
}
