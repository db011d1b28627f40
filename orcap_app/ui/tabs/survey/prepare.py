"""Categories, levels and wording; the deck that follows; and its printed cards."""

from functools import partial
from operator import attrgetter

from PySide6.QtWidgets import QInputDialog, QPlainTextEdit

from orcap_app.errors import InputError
from orcap_app.exhibits.inputs.fields import DECK, EXTRA, QUESTIONS, STUDY
from orcap_app.exhibits.survey import deck as decks
from orcap_app.files.rankings.cards import read_cards, require_shift_cards
from orcap_app.files.tables.reader import read_table
from orcap_app.planning.sources import OPTIONAL_KINDS
from orcap_app.progress import Progress
from orcap_app.report.session_papers import session_papers
from orcap_app.study.cards.hours import with_planned_hours
from orcap_app.study.cards.precision import precision
from orcap_app.study.cards.shift_deck import KIND_NAMES, DeckPlan, Extra
from orcap_app.study.model import Study
from orcap_app.ui import dialogs
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.printing import PrintButtons
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.survey.online_form import OnlineForm
from orcap_app.ui.widgets.basics import button, row
from orcap_app.ui.widgets.doubts import plain_refusals
from orcap_app.ui.widgets.grid import Column, Grid
from orcap_app.ui.widgets.results import Rows
from survey.names import fold

_EXTRAS = "deck_plan.extras"


def _with_name(study: Study, at: int, name: str) -> Study:
    if (kind := KIND_NAMES.get(fold(name))) and kind in OPTIONAL_KINDS:
        raise InputError(f"“{name}” cannot be the name of a further attribute: tick “{DECK[kind].label}”")
    return study.with_value(f"{_EXTRAS}.{at}.name", name)


def _with_levels(study: Study, at: int, text: str) -> Study:
    extra, levels = study.deck_plan.extras[at], [part.strip() for part in text.split(";") if part.strip()]
    offered = extra.offered if extra.offered in levels else "".join(levels[:1])
    return study.with_value(f"{_EXTRAS}.{at}", {"name": extra.name, "levels": levels, "offered": offered})


_EXTRA_COLUMNS = (
    Column(EXTRA.name, lambda study, at: study.deck_plan.extras[at].name, _with_name),
    Column(EXTRA.levels, lambda study, at: "; ".join(study.deck_plan.extras[at].levels), _with_levels),
    Column(EXTRA.offered),
)


class PreparePage(Page[DeckPlan]):
    """Its result is the deck's settings with the plan's hours."""

    form_width = 58

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        form = self.form
        form.section("The deck", DECK.size, DECK.holdouts, DECK.reliabilities, DECK.bonuses)
        form.section("", *(DECK[kind] for kind in OPTIONAL_KINDS), DECK.day_shift)
        self._use = button(
            "Switch to the new deck",
            lambda: session.edit(with_planned_hours(session.study).with_planned_deck(), "New deck"),
            "primary",
        )
        self._revert = button(
            "Stay with the old one", lambda: session.edit(session.study.with_deck_plan_dropped(), "Keep deck")
        )
        form.part(lambda study: study.deck_is_outdated and not study.deck_is_draft).add(row(self._use, self._revert))
        self._hours = button(
            "Put the plan's hours on the cards",
            lambda: session.edit(with_planned_hours(session.study), "The plan's hours"),
        )
        form.add(self._hours)
        form.heading("Print cards, instructions and answer sheet")
        self._print = PrintButtons(lambda: session_papers(session.study, session.issue(session.study.deck)))
        form.add(self._print)
        self._online = button(
            "Text for Microsoft or Google Forms…",
            lambda: OnlineForm(self, session.study, session.issue(session.study.deck)).open(),
        )
        form.add(self._online)
        form.section("Is it enough?", QUESTIONS.people_expected)
        form = form.more()
        form.heading("Further features of a shift")
        new_extra = partial(Extra, levels=("No", "Yes"), offered="No")
        form.add(Grid(session, "attribute", _EXTRAS, _EXTRA_COLUMNS, lambda name: new_extra(name=name)))
        form.section("Wording", DECK.shift_title, DECK.day_wording, DECK.evening_wording)
        for kind in OPTIONAL_KINDS:
            form.part(attrgetter(f"deck_plan.{kind}")).section("", DECK[kind.key("wording")])
        form.section("", DECK.reliability_title, DECK.bonus_title)
        form.hint("The plan's hours, and how often a shift comes, follow its word unless you type your own.")
        form.add(button("Edit the instruction…", self._edit_instruction))
        form.section("Several laptops", DECK.seed)
        form.hint("The surest way to share a deck is to copy the study file.")
        form.add(button("Load cards from a file…", self._load_cards))
        self.results.table("deck").export_button.pressed.connect(lambda: session.issue(session.study.deck))

    def prepare(self) -> None:
        self.session.follow_draft()

    def mark(self, study: Study) -> str:
        return ""

    def _edit_instruction(self) -> None:
        field = STUDY.instruction
        dialog = QInputDialog(self)
        dialog.setWindowTitle(field.label)
        dialog.setLabelText(field.help)
        dialog.setOption(QInputDialog.InputDialogOption.UsePlainTextEditForTextInput)
        dialog.setTextValue(self.session.study.instruction)
        editor = dialog.findChild(QPlainTextEdit)
        assert editor is not None
        editor.setLineWrapMode(QPlainTextEdit.LineWrapMode.WidgetWidth)
        while dialog.exec():
            try:
                self.session.set(field.path, dialog.textValue(), field.label)
                break
            except InputError as error:
                dialog.setLabelText(f"The instruction {error}.")
        dialog.deleteLater()

    def _load_cards(self) -> None:
        if path := dialogs.ask_open(self, "Load cards", dialogs.TABLES):
            with dialogs.reporting(self), plain_refusals():
                deck, notes = read_cards(read_table(path), currency=self.session.study.currency)
                require_shift_cards(deck, path)
                self.session.edit(self.session.study.with_deck_issued(deck).with_deck(deck), "Load cards")
                dialogs.announce(self, " ".join([f"The cards of {path.name} are now in use.", *notes]))

    def inputs(self, study: Study) -> object:
        own = (study.deck_plan, study.deck_is_outdated, study.deck, len(study.responses), study.questions)
        return *own, study.scenario

    def work(self, study: Study) -> Work[DeckPlan]:
        def run(progress: Progress) -> View[DeckPlan]:
            deck = study.planned_deck if study.deck_is_outdated else study.deck
            today = study.scenario.hospital.current_reliability
            answers = sum(r.deck == study.deck.id for r in study.responses)
            planned = with_planned_hours(study).deck_plan
            notes = decks.deck_cautions(study, deck) + decks.hours_cautions(deck, planned)
            if study.deck_is_outdated:
                kept = (
                    f"Its {answers:,} rankings keep their own cards, and still count."
                    if answers
                    else "Cards printed from it will not match."
                )
                why = "Today's on-time starts or the currency have changed. " * (
                    study.deck_plan == study.with_deck_plan_dropped().deck_plan
                )
                notes.append(f"{why}Deck {study.deck.code} stays in use until you switch. {kept}")
            found = precision(deck, study.questions.people_expected, today, study.questions.seed, progress)
            rows: Rows = [
                {"reminder": reminder} if (reminder := decks.day_shift_reminder(study)) else {},
                {"deck": decks.deck_table(study, deck)},
                {"precision": decks.precision_table(found, study.currency)},
            ]
            state = "A new deck" if study.deck_is_outdated else f"Deck {deck.code} is ready"
            return View(f"{state}: {decks.deck_sentence(deck)}.", rows, notes, planned)

        return run

    def present(self, view: View[DeckPlan] | None) -> None:
        study = self.session.study
        self._use.setEnabled(view is not None and study.deck_is_outdated)
        self._revert.setEnabled(study.deck_is_outdated)
        self._hours.setVisible(bool(view and view.result and decks.hours_cautions(study.planned_deck, view.result)))
        for way in (self._print, self._online):
            way.setEnabled(not self._revert.isEnabled())
