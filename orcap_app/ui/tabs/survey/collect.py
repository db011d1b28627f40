"""Getting rankings and sign-ups in: from phones, on screen, from paper, from files and from other laptops."""

from functools import partial

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QRadioButton

from orcap_app.errors import InputError
from orcap_app.exhibits.inputs.fields import PRINTING
from orcap_app.exhibits.offers.notice import Notice, present_notice
from orcap_app.exhibits.survey.export import cards_table, rankings_table
from orcap_app.files.studies import StudyFile
from orcap_app.files.tables.reader import read_table
from orcap_app.phones.ballot import AnyBallot, Ballot, OfferBallot
from orcap_app.report.sign_up_sheets import sign_up_sheets
from orcap_app.report.spreadsheets import write_tables
from orcap_app.study.model import Study
from orcap_app.ui import dialogs
from orcap_app.ui.jobs import wait_for
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.printing import PrintButtons
from orcap_app.ui.respondent.kiosk import Kiosk
from orcap_app.ui.respondent.screens import Screens
from orcap_app.ui.respondent.sign_up import SignUpKiosk
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.survey.answer_entry import NOT_ON_DISK
from orcap_app.ui.tabs.survey.code_entry import CodeEntry
from orcap_app.ui.tabs.survey.collected import offer_view, rankings_view
from orcap_app.ui.tabs.survey.paper_entry import PaperEntry
from orcap_app.ui.tabs.survey.phone_panel import PhonePanel
from orcap_app.ui.tabs.survey.present_offer import PresentOffer
from orcap_app.ui.tabs.survey.ranking_import import RankingImport
from orcap_app.ui.tabs.survey.sheet_entry import SheetEntry
from orcap_app.ui.widgets.basics import STRETCH, Choice, button, row
from orcap_app.ui.widgets.doubts import plain_refusals
from orcap_app.ui.widgets.form import Form
from orcap_app.wording import people
from survey.cards import Deck


class CollectPage(Page[None]):
    form_width = 58

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        form, self._decks, self._in_use = self.form, Choice("Deck"), ""
        self.kiosk: Screens | None = None
        self.paper = PaperEntry(session, lambda: self.deck)
        self._decks.activated.connect(self.paper.follow)
        self.phones = PhonePanel(session, self._ballot)
        self.phones.changed.connect(self.refresh)
        self.present_offer = PresentOffer(self)
        self.present_offer.worked_out.connect(self.refresh)
        self._sheets = SheetEntry(session)
        self._ask_cards, self._ask_offer = QRadioButton("Rank the cards"), QRadioButton("Sign up to the offer")
        self._ask_cards.setChecked(True)
        self._ask_offer.toggled.connect(self.refresh)
        form.heading("Ask staff to")
        form.add(row(self._ask_cards, self._ask_offer, STRETCH, spacing=16))
        told = form.part(lambda _: self._has_offer)
        told.part(lambda study: bool(study.agreements)).section("", PRINTING.offer_new_terms)
        told.section("", PRINTING.start_date, PRINTING.contact)
        remote = form.part(lambda _: not self.asks_offer or self._has_offer)
        remote.heading("A whole room, on their phones")
        remote.add(self.phones)
        absent = form.part(lambda _: not self.asks_offer or self._takes_answers)
        absent.heading("People who are absent")
        absent.add(CodeEntry(session, self._ballot))
        self._fill_for_cards(form.part(lambda _: not self.asks_offer))
        self._fill_for_offer(form.part(lambda _: self._takes_answers))

    def _fill_for_cards(self, form: Form) -> None:
        form.heading("One at a time, on this laptop")
        form.add(button("Start ranking on screen", self._start))
        form.heading("From paper sheets")
        form.add(self.paper)
        form.heading("From elsewhere")
        form.add(row(button("Import a file…", self._import), button("Merge a study…", self._merge)))
        form.hint("CSV or Excel, from Microsoft or Google Forms, Qualtrics, SurveyMonkey, LimeSurvey or SPSS.")
        form.heading("Export")
        form.add(row(button("Rankings…", lambda: self._export(True)), button("Cards…", lambda: self._export(False))))
        form.heading("All of these use")
        form.labelled("Deck", self._decks)

    def _fill_for_offer(self, form: Form) -> None:
        on_screen = form.part(lambda _: self._has_offer)
        on_screen.heading("One at a time, on this laptop")
        on_screen.add(button("Start the sign-up on screen", self._start_sign_up))
        form.heading("On paper, a sheet for each category")
        printing = PrintButtons(lambda: sign_up_sheets(self.session.study, self._issued_notice()))
        form.part(lambda _: self._has_offer).add(printing)
        form.add(self._sheets)
        form.heading("From another laptop")
        form.add(button("Merge a study…", self._merge))

    @property
    def asks_offer(self) -> bool:
        return self._ask_offer.isChecked()

    @property
    def _has_offer(self) -> bool:
        return self.asks_offer and self.present_offer.notice is not None

    @property
    def _takes_answers(self) -> bool:
        """Sheets and codes may still come back for an earlier offer, when the plan has no shift to offer now."""
        return self._has_offer or (self.asks_offer and bool(self.session.study.offers))

    def _notice(self) -> Notice:
        """For putting to staff, so it waits for the offer of the study as it is now."""
        study = self.session.study
        if self.present_offer.is_current and self.present_offer.notice:
            return self.present_offer.notice
        if notice := wait_for(self, "Working out the offer…", partial(present_notice, study)):
            return notice
        raise InputError("There is no offer to ask about.")

    def _issued_notice(self) -> Notice:
        notice = self._notice()
        self.session.issue_offer(notice.offer)
        return notice

    @property
    def deck(self) -> Deck:
        study = self.session.study
        return next((deck for deck in study.decks if deck.id == self._decks.value), study.deck)

    def _ballot(self) -> AnyBallot:
        study = self.session.study
        return OfferBallot.of(study, self._notice()) if self.asks_offer else Ballot.of(study, self.deck)

    def prepare(self) -> None:
        self.session.follow_draft()
        # While phones answer, their offer stays as it was, and no answer starts the work again.
        if self.asks_offer and self.phones.server is None:
            self.present_offer.follow(self.session.study)

    def follow(self, study: Study) -> None:
        decks = reversed(study.decks)
        self._decks.offer(
            (d.id, f"{d.code}, {len(d.cards)} cards ({'in use' if d is study.deck else 'earlier'})") for d in decks
        )
        if study.deck.id != self._in_use:
            self._in_use = study.deck.id
            self._decks.pick(self._in_use)
        self.paper.follow()
        if notice := self.present_offer.notice:
            self._sheets.follow(notice.offer)
        elif study.offers:
            self._sheets.follow(study.offers[-1])
        for choice in (self._ask_cards, self._ask_offer):
            choice.setEnabled(self.phones.server is None)

    def hideEvent(self, event: QHideEvent) -> None:
        self.present_offer.stop_work()
        super().hideEvent(event)

    def _start(self) -> None:
        if self.session.study.scenario.category:
            self.kiosk = Kiosk(self.session, self.session.issue(self.deck), self.window())
        else:
            dialogs.message(self, "Add at least one category under Team first.")

    def _start_sign_up(self) -> None:
        with dialogs.reporting(self):
            self.kiosk = SignUpKiosk(self.session, self._issued_notice(), self.window())

    def _import(self) -> None:
        path = dialogs.ask_open(self, "Import rankings", dialogs.TABLES)
        with dialogs.reporting(self), plain_refusals():
            if path and (table := wait_for(self, "Reading…", lambda progress: read_table(path, progress))):
                RankingImport(self, self.session, table, self.deck).open()

    def _merge(self) -> None:
        if path := dialogs.ask_open(self, "Merge the answers of another study", dialogs.STUDIES):
            with dialogs.reporting(self):
                other, before = StudyFile.open(path).study, self.session.study
                merged = before.with_responses(other.responses, other.decks)
                merged = merged.with_sign_ups(other.sign_ups, other.offers)
                self.session.edit(merged, "Merge a study")
                added = len(merged.responses) - len(before.responses)
                told = f"{people(added)} added; {len(other.responses) - added:,} already here."
                if other.sign_ups:
                    added = len(merged.sign_ups) - len(before.sign_ups)
                    again = len(other.sign_ups) - added
                    told = f"Rankings: {told}\nSign-ups: {people(added)} added; {again:,} already here."
                on_disk = self.session.storage.on_disk
                dialogs.message(self, told if on_disk else NOT_ON_DISK, good=on_disk)

    def _export(self, rankings: bool) -> None:
        tables = [rankings_table(self.deck, self.session.study.responses)] * rankings + [cards_table(self.deck)]
        if path := dialogs.ask_save(self, "Export", dialogs.SHEETS, f"{tables[0].title} {self.deck.code}"):
            with dialogs.reporting(self):
                write_tables(path, tables)
                self.session.issue(self.deck)
                dialogs.announce(self, f"Saved {path}")

    def inputs(self, study: Study) -> object:
        offers = self.asks_offer and (self.present_offer.notice, self.present_offer.why_none)
        return study, self.phones.server, self.phones.notes, offers

    def work(self, study: Study) -> Work[None]:
        advice, url = self.phones.notes, self.phones.server.url if self.phones.server else ""
        if not self.asks_offer:
            return lambda progress: rankings_view(study, url, advice)
        notice, why_none = self.present_offer.notice, self.present_offer.why_none
        if notice:
            return lambda progress: offer_view(study, notice, url, advice)
        headline = "There is no offer to ask about yet." if why_none else "Working out the offer…"
        return lambda progress: View(headline, [{"why": why_none}] if why_none else [])
