"""Work off the interface thread. A new task cancels the one before, whose result is never delivered."""

import gc
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QProgressDialog, QWidget

from orcap_app.progress import Progress

Result = TypeVar("Result")

# Work that ends this soon is waited for, so that plots follow a drag with no flicker.
_PATIENCE_SECONDS = 0.06
_POLL_MS = 25
_COLLECT_MS = 2000
_other_threads: set[QTimer] = set()


class _Cancelled(BaseException):
    pass


class _Task(threading.Thread):
    """It touches no Qt object, so it can outlive the widget that asked for it."""

    running: ClassVar[set["_Task"]] = set()

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        super().__init__(daemon=True)
        self._work, self.cancelled, self.share = work, False, 0.0
        self.result: Any = None
        self.error: Exception | None = None
        # A collection that began in a worker would destroy widgets there, which Qt does not survive.
        gc.disable()
        _Task.running.add(self)
        self.start()

    def _progress(self, share: float) -> None:
        if self.cancelled:
            raise _Cancelled
        self.share = share

    def run(self) -> None:
        try:
            self.result = self._work(self._progress)
        except _Cancelled:
            pass
        except Exception as error:
            self.error = error


def _reap() -> None:
    _Task.running = {task for task in _Task.running if task.is_alive()}
    if not (_Task.running or _other_threads):
        gc.enable()


@contextmanager
def other_threads(owner: QObject) -> Iterator[None]:
    """While threads that are not tasks run, garbage is collected by a timer, and so on the interface thread."""
    timer = QTimer(owner, interval=_COLLECT_MS)
    timer.timeout.connect(lambda: gc.collect(1))
    timer.start()
    _other_threads.add(timer)
    gc.disable()
    try:
        yield
    finally:
        _other_threads.remove(timer)
        timer.stop()
        timer.deleteLater()
        _reap()


def finish_all() -> None:
    """Cancel every task, and wait until it has stopped."""
    for task in _Task.running:
        task.cancelled = True
    for task in _Task.running:
        task.join()
    _reap()


class Worker(QObject):
    done = Signal(object)
    failed = Signal(Exception)
    progressed = Signal(float)
    """Emitted for as long as a task is slow enough to be noticed."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._task: _Task | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._task is not None

    def submit(self, work: Callable[[Progress], Any]) -> None:
        self.cancel()
        self._task = _Task(work)
        # Waiting helps nobody when earlier work still holds the processor.
        self._task.join(_PATIENCE_SECONDS if len(_Task.running) == 1 else 0)
        self._timer.start()
        self._poll()

    def cancel(self) -> None:
        if self._task:
            self._task.cancelled, self._task = True, None
        _reap()

    def _poll(self) -> None:
        task = self._task
        if task and task.is_alive():
            self.progressed.emit(task.share)
            return
        self._task = None
        _reap()
        if not _Task.running:
            self._timer.stop()
        if task and task.error:
            self.failed.emit(task.error)
        elif task:
            self.done.emit(task.result)


def wait_for(parent: QWidget, title: str, work: Callable[[Progress], Result]) -> Result | None:
    """Run work behind a progress dialog. None if the user cancels; the work's own error is raised here."""
    dialog, loop = QProgressDialog(title, "Cancel", 0, 101, parent), QEventLoop()
    dialog.setWindowTitle("orcap")
    dialog.setBar(QProgressBar(dialog, textVisible=False, maximum=101))
    dialog.setMinimumWidth(320)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    worker, outcome = Worker(dialog), list[Any]()
    for signal in (worker.done, worker.failed):
        signal.connect(outcome.append)
        signal.connect(loop.quit)
    worker.progressed.connect(lambda share: dialog.setValue(round(100 * share)))
    dialog.canceled.connect(loop.quit)
    worker.submit(work)
    if not outcome:
        dialog.show()
        loop.exec()
    worker.cancel()
    dialog.reset()
    dialog.deleteLater()
    if outcome and isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0] if outcome else None
