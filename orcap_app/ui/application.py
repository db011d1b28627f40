"""Starting the window. Only Qt is loaded before it shows; the models load behind the first screen."""

import ctypes
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from orcap_app import __version__
from orcap_app.ui import theme
from orcap_app.ui.error_log import install_exception_hook
from orcap_app.ui.window import Window


def prepare(application: QApplication) -> None:
    application.setApplicationName("orcap")
    application.setApplicationVersion(__version__)
    application.setStyle("Fusion")
    application.setWindowIcon(theme.icon())
    theme.apply()
    application.styleHints().colorSchemeChanged.connect(theme.apply)


def run(study: Path | None) -> int:
    if sys.platform == "win32":
        # Otherwise the taskbar shows Python's icon.
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("orcap")
    application = QApplication(sys.argv[:1])
    prepare(application)
    window = Window()
    install_exception_hook(window, window.save_now)
    window.show()
    if study:
        QTimer.singleShot(0, window, lambda: window.studies.open(study))
    return application.exec()
