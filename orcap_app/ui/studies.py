"""The File menu's work: starting, opening, naming and leaving studies.

The models are imported inside its methods, so that the window shows before they have loaded.
"""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from orcap_app.files.disk import real
from orcap_app.ui import dialogs
from orcap_app.ui.loading import Loader
from orcap_app.ui.theme import preferences

if TYPE_CHECKING:
    from orcap_app.study.model import Study
    from orcap_app.ui.session import Session
    from orcap_app.ui.storage import Storage

EXAMPLES = {
    "waiting": (
        "A long waiting list",
        "When can 4,500 patients be brought within 18 weeks, and how? Made-up figures, and 80 simulated rankings.",
    ),
    "hospital": (
        "A large hospital",
        "A plan for 8% more cases, on example figures and simulated rankings from 44 surgeons and nurses.",
    ),
    "paper": (
        "The published case",
        "The figures of Lovejoy and Li, whose model this is. They give the terms that were published.",
    ),
    "services": (
        "Block time",
        "Ten made-up services whose patients wait over a week, though the rooms could take them tomorrow.",
    ),
}
_FIRST_PAGES = {
    "waiting": ("Plan", "Options"),
    "hospital": ("Plan", "Options"),
    "paper": ("Terms", "Terms"),
    "services": ("Analysis", "Block time"),
}
_RECENT = 8


def _answers_in(study: "Study") -> str:
    from orcap_app.wording import count

    kinds = {"ranking": study.responses, "sign-up": study.sign_ups}
    return " and ".join(count(len(answers), kind) for kind, answers in kinds.items() if answers)


class Studies(QObject):
    opened = Signal(str, str)
    """With the tab and the page to show first."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window, self.loader = window, Loader(window)
        self.session: Session | None = None

    @staticmethod
    def recent() -> list[Path]:
        return [Path(name) for name in str(preferences().value("recent", "")).split("\n") if name]

    def _remember(self, path: Path) -> None:
        paths = dict.fromkeys([real(path), *self.recent()])
        preferences().setValue("recent", "\n".join(map(str, list(paths)[:_RECENT])))

    def leave(self) -> bool:
        """Whether the open study may be closed. Work that has no file of its own needs a decision first."""
        if self.session is None:
            return True
        if editing := self._window.focusWidget():
            editing.clearFocus()
        self.session.save()
        storage = self.session.storage
        if storage.needs_a_name:
            held = _answers_in(self.session.study)
            text = storage.problem or f"This study has no name yet.{f' It holds {held}.' * bool(held)}"
            choice = dialogs.choose(self._window, text, "Save as…", *["Keep for later"] * storage.on_disk, "Discard")
            if choice is None or (choice == "Save as…" and not self.save_as()):
                return False
            if choice == "Discard":
                storage.discard_draft()
        return True

    def _start(self, study: "Study", tab: str, page: str = "", storage: "Storage | None" = None) -> bool:
        from orcap_app.ui.session import Session

        if not self.leave():
            if storage:
                storage.close()
            return False
        earlier, self.session = self.session, Session(study, storage)
        self.opened.emit(tab, page)
        if earlier:
            earlier.close()
        return True

    def new(self) -> None:
        if not self.loader.ready():
            return
        from orcap_app.study.cards.hours import with_draft_followed
        from orcap_app.study.model import new_study

        self._start(with_draft_followed(new_study()), "Hospital")

    def example(self, name: str) -> None:
        if not self.loader.ready():
            return
        from orcap_app.files.examples import example

        self._start(example(name), *_FIRST_PAGES[name])

    def ask_open(self) -> None:
        if path := dialogs.ask_open(
            self._window, "Open a study", f"{dialogs.STUDIES};;{dialogs.SCENARIOS};;All files (*)"
        ):
            self.open(path)

    def open(self, path: Path) -> None:
        if not self.loader.ready():
            return
        from orcap_app.files.scenarios import read_scenario
        from orcap_app.files.studies import DamagedStudy, StudyFile
        from orcap_app.ui.storage import AlreadyOpen, Storage

        if self.session and self.session.storage.holds(path):
            return
        with dialogs.reporting(self._window):
            if path.suffix.lower() == ".toml":
                study, notes = read_scenario(path)
                self._start(study, "Plan" if study.scenario.need else "Terms")
                dialogs.announce(self._window, " ".join(notes))
                return
            try:
                storage, study = Storage.open(path)
            except AlreadyOpen as error:
                if dialogs.choose(
                    self._window, f"{error} You can work on a copy here, and merge its answers later.", "Open a copy"
                ):
                    self._start(StudyFile.open(path).study, "Staff", "Collect")
            except DamagedStudy as error:
                if dialogs.choose(
                    self._window, f"{error} What can still be read can be put into a new study.", "Recover"
                ):
                    self._recover(path)
            else:
                if self._start(study, "", storage=storage) and storage.path:
                    self._remember(path)

    def _recover(self, path: Path) -> None:
        from orcap_app.files.studies import salvage

        study, lost = salvage(path)
        if self._start(study, "Staff", "Collect") and self.session:
            self.session.storage.save(study)
            reset = f" These could not be read and were reset: {', '.join(lost).replace('_', ' ')}." if lost else ""
            found = _answers_in(study) or "No answers"
            dialogs.message(self._window, f"{found} were recovered; there may have been more.{reset}")

    def save(self) -> None:
        """Every change is saved by itself, so this is for habit, and for a study with no name."""
        if self.session and self.session.storage.path:
            self.session.save()
            dialogs.announce(
                self._window, "" if self.session.storage.problem else "Saved. orcap saves every change as you make it."
            )
        else:
            self.save_as()

    def save_as(self) -> bool:
        assert self.session is not None
        stored = self.session.storage.path
        name = stored.stem if stored else self.session.study.scenario.hospital.name
        if path := dialogs.ask_save(self._window, "Save the study as", dialogs.STUDIES, name or "Study"):
            with dialogs.reporting(self._window):
                self.session.save_as(path)
                self._remember(path)
                return True
        return False

    def import_scenario(self) -> None:
        from orcap_app.files.scenarios import read_scenario

        if self.session and (path := dialogs.ask_open(self._window, "Import a scenario", dialogs.SCENARIOS)):
            with dialogs.reporting(self._window):
                read, notes = read_scenario(path)
                self.session.edit(
                    self.session.study.changed(scenario=read.scenario, origins=read.origins), "Import scenario"
                )
                dialogs.announce(self._window, " ".join([f"Imported {path.name}. The rankings are unchanged.", *notes]))

    def export_scenario(self) -> None:
        from orcap_app.files.scenarios import write_scenario
        from orcap_app.study.cautions.general import illustrative
        from orcap_app.study.staff.utilities import scenario_in_use

        if self.session and (
            path := dialogs.ask_save(self._window, "Export the scenario", dialogs.SCENARIOS, "Scenario")
        ):
            with dialogs.reporting(self._window):
                write_scenario(path, scenario_in_use(self.session.study), bool(illustrative(self.session.study)))
                dialogs.announce(self._window, f"Saved {path}")
