"""Today's rooms as the paper sees them: wait, on-time starts and profit, and what an improvement is worth."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt, QTimer

from orcap_app.errors import InputError
from orcap_app.exhibits.inputs.fields import HOSPITAL, IMPROVEMENT, QUESTIONS
from orcap_app.exhibits.plan.efficiency import shorter_cases_sentence
from orcap_app.exhibits.rooms import day as days
from orcap_app.exhibits.rooms import frontier, what_if
from orcap_app.exhibits.rooms.lists import papers_hours_note
from orcap_app.planning.rooms.day import Day, plan_day
from orcap_app.planning.rooms.frontier import RELIABILITIES, Frontier, compute_frontier, stable_cases
from orcap_app.planning.rooms.improvement import gain
from orcap_app.progress import Progress
from orcap_app.study.cautions.general import day_cautions
from orcap_app.study.model import Study
from orcap_app.study.recommendation import recommend
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.hospital.today import pays_by_hours
from orcap_app.ui.tabs.simulation_check import check_button
from orcap_app.ui.widgets.basics import Choice, button, row
from orcap_app.ui.widgets.results import Heading, Rows
from orcap_app.wording import count


class _Chosen(NamedTuple):
    day: Day
    frontier: Frontier


def _for_the_plan(study: Study, progress: Progress) -> dict[str, str]:
    """Shorter cases save today's costs, and also make space for the extra cases."""
    minutes = round(study.questions.improvement.minutes_saved(study.scenario.hospital), 1)
    with suppress(InputError):  # The Plan tab says why there is none.
        if minutes > 0 and study.scenario.need:
            plan = recommend(study, progress, allow_provisional=True).outcome.plan
            return {"plan": f"That is on today's cases. {shorter_cases_sentence(plan, minutes, progress)}"}
    return {}


def _improvement(study: Study, progress: Progress) -> Rows:
    change = study.questions.improvement
    found, share = gain(study.scenario.hospital, change), change.share_to_reliability
    return [
        {"improvement": Heading("What an improvement is worth")},
        {"worth": what_if.gain_sentence(found)},
        _for_the_plan(study, progress),
        {"gain": what_if.gain_chart(found, share)},
        {"ways": what_if.gain_table(found, share)},
        {"kept": what_if.kept_hospitals_chart(study)},
    ]


def _trade_off(study: Study) -> View[_Chosen]:
    hospital, asked = study.scenario.hospital, study.questions
    cases = stable_cases(hospital)
    cases = (*cases, hospital.cases_per_room) if hospital.cases_per_room > cases[-1] else cases
    levels = tuple(sorted({*RELIABILITIES, asked.least_reliability}))
    surface = compute_frontier(hospital, asked.method, cases, levels)
    best = surface.best(asked.longest_wait_days, asked.least_reliability)
    picked = asked.picked if asked.picked and asked.picked[0] in cases else None
    plan = picked or ((best.cases_per_room, best.reliability) if best else (cases[0], asked.least_reliability))
    day, line = plan_day(hospital, *plan, asked.method), cases.index(plan[0])
    paper = compute_frontier(hospital, "paper", cases, levels) if asked.overlay_paper else None
    backlog = days.backlog_note(study.scenario)
    notes = [*day_cautions(day), *backlog, *([frontier.paper_note(paper, line, plan[1])] if paper else [])]
    notes += papers_hours_note(study.scenario)
    if hospital.cases_per_room < cases[0]:
        notes.append(
            f"Today's {count(hospital.cases_per_room, 'case')} a room cannot keep up; it takes at least {cases[0]}."
        )
    answer = frontier.best_plan_sentence(surface, best, asked.longest_wait_days, asked.least_reliability)
    chosen = day.point if picked or best else None
    return View(
        days.day_sentence(day, backlog=bool(backlog)) if picked else answer,
        [
            {"trade-off": frontier.trade_off_chart(surface, chosen, paper)},
            {"steps": frontier.steps_table(surface, chosen)},
            {"day": days.day_chart(day), "figures": days.day_figures(day)},
            {"waits": days.waits_chart(day), "timetable": days.timetable(day)},
        ],
        notes,
        _Chosen(day, surface),
        rest=partial(_improvement, study),
    )


class FrontierPage(Page[_Chosen]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._last_asked = session.study.questions
        self.form.section("What you need", QUESTIONS.longest_wait_days, QUESTIONS.least_reliability)
        self.form.heading("Or pick a plan")
        self.form.hint("Click or drag in the plot to see that plan's day.")
        self._cases, self._level = (Choice("Cases a room"), Choice("On time", [(r, f"{r:.0%}") for r in RELIABILITIES]))
        for choice in (self._cases, self._level):
            self.form.labelled(choice.accessibleName(), choice, 2)
            choice.activated.connect(lambda: self._pick(self._cases.value, self._level.value))
        self._back = button("Back to the best", lambda: session.set("questions.picked", None, "Pick a plan"))
        self._check = check_button(self, lambda: self.result.day)
        self.form.add(row(self._back, self._check))
        self.form.part(pays_by_hours).section("Today's rooms", HOSPITAL.cases_per_room)
        self.form.section("What an improvement is worth", IMPROVEMENT.minutes_off)
        self.form.part(lambda study: study.questions.improvement.mean_cut != 0).section("", IMPROVEMENT.mean_cut)
        self.form.section("", IMPROVEMENT.spread_cut, IMPROVEMENT.first_start_cut, IMPROVEMENT.share_to_reliability)
        self.form.section("Method", QUESTIONS.method, QUESTIONS.overlay_paper)
        chart = self.results.chart("trade-off")
        chart.least_height = 250
        chart.plot.picked.connect(self._pick_nearest)
        chart.plot.setCursor(Qt.CursorShape.CrossCursor)

    def _pick(self, cases: int, reliability: float) -> None:
        self.session.set("questions.picked", (cases, min(max(round(reliability, 2), 0.01), 0.99)), "Pick a plan")

    def _pick_nearest(self, x: float, y: float) -> None:
        if self.view:
            found = self.result.frontier
            costs = frontier.yearly_costs(found)[:, np.argmin(abs(found.reliabilities - x))]
            nearest = min(frontier.shown_rows(found, self.result.day.point), key=lambda row: abs(costs[row] - y))
            self._pick(found.cases[nearest], x)

    def work(self, study: Study) -> Work[_Chosen]:
        return lambda progress: _trade_off(study)

    def _scroll_to_what_was_asked(self) -> None:
        """The two halves of the page do not fit on one screen."""
        if self._worker.busy:
            return  # A newer edit has come, whose rows are not there yet.
        asked, self._last_asked = self._last_asked, self.session.study.questions
        if asked.improvement != self._last_asked.improvement:
            self.outputs.verticalScrollBar().setValue(self.results.y() + self.results.top_of("improvement"))
        elif asked != self._last_asked:
            self.outputs.verticalScrollBar().setValue(0)

    def present(self, view: View[_Chosen] | None) -> None:
        if self.state == "current":
            QTimer.singleShot(0, self, self._scroll_to_what_was_asked)
        self._back.setEnabled(self.session.study.questions.picked is not None)
        for widget in (self._check, self._cases, self._level):
            widget.setEnabled(view is not None or (widget is not self._check and self._cases.count() > 0))
        if view:
            day, cases = self.result.day, self.result.frontier.cases
            self._cases.offer((count, str(count)) for count in cases)
            self._cases.pick(day.point.cases_per_room)
            self._level.pick(round(day.point.reliability, 2))
