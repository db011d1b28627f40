"""Getting rankings in: from phones, on screen, from paper, from files and from other laptops."""

from orcap_app.exhibits.respondents import counts_table
from orcap_app.exhibits.survey_export import cards_table, rankings_table
from orcap_app.files.studies import StudyFile
from orcap_app.files.tables.reader import read_table
from orcap_app.progress import Progress
from orcap_app.report.spreadsheets import write_tables
from orcap_app.study.cautions import FEWEST_TO_TRUST, survey_cautions
from orcap_app.study.model import Study
from orcap_app.ui import dialogs
from orcap_app.ui.jobs import wait_for
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.respondent.kiosk import Kiosk
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.survey.code_entry import CodeEntry
from orcap_app.ui.tabs.survey.paper_entry import PaperEntry
from orcap_app.ui.tabs.survey.phone_panel import PhonePanel
from orcap_app.ui.tabs.survey.ranking_import import RankingImport
from orcap_app.ui.widgets.basics import Choice, button, label, row
from orcap_app.ui.widgets.results import Rows
from orcap_app.wording import count, people
from survey.cards import Deck


class CollectPage(Page[None]):
    form_width = 58

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        form, self._decks, self._in_use = self.form, Choice("Deck"), ""
        self.kiosk: Kiosk | None = None
        self.paper = PaperEntry(session, lambda: self.deck)
        self._decks.activated.connect(self.paper.follow)
        self.phones = PhonePanel(session, lambda: self.deck)
        self.phones.changed.connect(self.refresh)
        form.heading("A whole room, on their phones")
        form.add(self.phones)
        form.heading("People who are absent")
        form.add(CodeEntry(session, lambda: self.deck))
        form.heading("One at a time, on this laptop")
        form.add(button("Start ranking on screen", self._start))
        form.heading("From paper sheets")
        form.add(self.paper)
        form.heading("From elsewhere")
        form.add(row(button("Import a file…", self._import), button("Merge a study…", self._merge)))
        form.add(
            label("CSV or Excel, from Microsoft or Google Forms, Qualtrics, SurveyMonkey, LimeSurvey or SPSS.", "muted")
        )
        form.heading("Export")
        form.add(row(button("Rankings…", lambda: self._export(True)), button("Cards…", lambda: self._export(False))))
        form.heading("All of these use")
        form.labelled("Deck", self._decks)

    @property
    def deck(self) -> Deck:
        study = self.session.study
        return next((deck for deck in study.decks if deck.id == self._decks.value), study.deck)

    def prepare(self) -> None:
        self.session.follow_draft()

    def follow(self, study: Study) -> None:
        decks = reversed(study.decks)
        self._decks.offer(
            (d.id, f"{d.code}, {len(d.cards)} cards ({'in use' if d is study.deck else 'earlier'})") for d in decks
        )
        if study.deck.id != self._in_use:
            self._in_use = study.deck.id
            self._decks.pick(self._in_use)
        self.paper.follow()

    def _start(self) -> None:
        if self.session.study.scenario.category:
            self.kiosk = Kiosk(self.session, self.session.issue(self.deck), self.window())
        else:
            dialogs.message(self, "Add at least one category under Prepare first.")

    def _import(self) -> None:
        path = dialogs.ask_open(self, "Import rankings", dialogs.TABLES)
        with dialogs.reporting(self):
            if path and (table := wait_for(self, "Reading…", lambda progress: read_table(path, progress))):
                RankingImport(self, self.session, table, self.deck).open()

    def _merge(self) -> None:
        if path := dialogs.ask_open(self, "Merge the rankings of another study", dialogs.STUDIES):
            with dialogs.reporting(self):
                other, before = StudyFile.open(path).study, len(self.session.study.responses)
                self.session.edit(self.session.study.with_responses(other.responses, other.decks), "Merge a study")
                added = len(self.session.study.responses) - before
                dialogs.message(
                    self, f"{people(added)} added; {len(other.responses) - added:,} already here.", good=True
                )

    def _export(self, rankings: bool) -> None:
        tables = [rankings_table(self.deck, self.session.study.responses)] * rankings + [cards_table(self.deck)]
        if path := dialogs.ask_save(self, "Export", dialogs.SHEETS, f"{tables[0].title} {self.deck.code}"):
            with dialogs.reporting(self):
                write_tables(path, tables)
                self.session.issue(self.deck)
                dialogs.announce(self, f"Saved {path}")

    def inputs(self, study: Study) -> object:
        return study, self.phones.server, self.phones.notes

    def work(self, study: Study) -> Work[None]:
        advice, url = self.phones.notes, self.phones.server and self.phones.server.url

        def run(progress: Progress) -> View[None]:
            total = len(study.responses)
            state = (
                f"{count(total, 'ranking')} so far."
                if total
                else "No rankings yet."
                if url
                else "No rankings yet. Collect them from phones or on screen, type in paper sheets, or import a file."
            )
            aim = (
                f"Aim for {FEWEST_TO_TRUST} or more people in each category. Then look under Check people "
                "and Utilities."
            )
            pending = [
                f"Prepare offers a new deck. Until you switch to it, deck {study.deck.code} is in use."
            ] * study.deck_is_outdated
            listening = (
                {"url": f"Phones can rank at {url} until you stop. The traffic is not encrypted."} if url else {}
            )
            rows: Rows = [listening, {"counts": counts_table(study)}, {"aim": aim}]
            return View(state, rows, [*advice, *pending, *survey_cautions(study)])

        return run
