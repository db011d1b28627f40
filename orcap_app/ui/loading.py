"""The models take seconds to load, so they are loaded while the first screen is being read."""

from importlib import import_module
from threading import Lock

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from orcap_app.progress import Progress
from orcap_app.ui.jobs import Worker, wait_for

# None of these makes a Qt object, so another thread may import them.
_MODELS = (
    "numpy",
    "scipy.special",
    "survey.models",
    "orcap_app.study.model",
    "orcap_app.files.examples",
    "orcap_app.files.studies",
    "orcap_app.exhibits.plan.acceptance",
    "orcap_app.exhibits.plan.sensitivity",
    "orcap_app.exhibits.survey.utilities",
)
_importing = Lock()


def _import_models(progress: Progress) -> bool:
    with _importing:
        for done, name in enumerate(_MODELS):
            progress(done / len(_MODELS))
            import_module(name)
    return True


def _rehearse(progress: Progress) -> None:
    """The first example's fits and evenings are kept once made."""
    from orcap_app.files.examples import example
    from orcap_app.study.recommendation import recommend

    recommend(example("waiting"), progress).with_populations(progress)


class Loader(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window, self._needed, self._loaded = window, False, False
        self._importer, self._rehearser = Worker(self), Worker(self)
        self._importer.done.connect(self._go_on)

    def start(self) -> None:
        """A failure here is left for the study that needs the same thing to report."""
        if not self._needed:
            self._importer.submit(_import_models)

    def _go_on(self) -> None:
        self._loaded = True
        if not self._needed:
            import_module("orcap_app.ui.workspace")
            self._rehearser.submit(_rehearse)

    def ready(self) -> bool:
        """Waits for the models, behind a progress bar if that is noticeable. False if the user cancels."""
        self._needed = True
        self._loaded = self._loaded or bool(wait_for(self._window, "Getting ready…", _import_models))
        return self._loaded

    def stop(self) -> None:
        self._needed = True
