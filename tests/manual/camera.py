"""The real window, driven as a user would, and pictures of it and of its printed pages."""

import random

import numpy as np
import pytest
from PySide6.QtCore import QSize, qInstallMessageHandler
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QApplication
from pytestqt.qt_compat import qt_api
from pytestqt.qtbot import QtBot

from orcap_app.files.studies import StudyFile
from orcap_app.phones.networks import Network
from orcap_app.report.layout import Printout
from orcap_app.ui import jobs, theme
from orcap_app.ui.application import prepare
from orcap_app.ui.tabs.survey import phone_panel
from orcap_app.ui.window import Window
from tests.support import ROOT
from tests.ui.user import User

FOLDER = ROOT / "docs" / "pictures"
SCREEN = QSize(1366, 768)
_PAGE_WIDTH, _COLOURS, _LAYOUT_MS = 900, 256, 300


def _say(kind, context, words):
    if "This plugin does not support" not in words:
        print(words)


def start_application():
    qInstallMessageHandler(_say)
    qt_api.set_qt_api("pyside6")
    application = QApplication([])
    theme.preferences().setValue("appearance", "Light")
    prepare(application)


def with_few_colours(image):
    """Its commonest colours, which make a file a third of the size. Qt's own palette would tint the greys."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    commonest = colours[np.argsort(-counts, kind="stable")[:_COLOURS]]
    return image.convertToFormat(QImage.Format.Format_Indexed8, commonest.tolist())


class Camera:
    def __init__(self, folder):
        self.folder, self._patch, self._opened = folder, pytest.MonkeyPatch(), None
        # The same on any computer: no real network's address, and one shuffle of the cards.
        self._patch.setattr(phone_panel, "networks", lambda: [Network("Wi-Fi", "192.168.1.20")])
        random.seed(0)
        self.user = User(QtBot(None), self._patch, Window())
        self.user.window.resize(SCREEN)
        self.user.window.show()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        jobs.finish_all()
        if session := self.user.window.studies.session:
            session.close()
        self._patch.undo()

    def go(self, study, tab, page):
        """The user, on that page of the study."""
        if study is not self._opened:
            path = self.folder / f"{study.scenario.hospital.name}.orcap"
            self.user.window.studies.open(path if path.exists() else StudyFile.create(path, study).path)
            self._opened = study
        self.user.go(tab, page)
        return self.user

    def window(self, widget=None):
        self.user.answer()
        self.user.window.statusBar().clearMessage()
        self.user.bot.wait(_LAYOUT_MS)
        assert self.user.page.view is not None, self.user.answer()
        return (widget or self.user.window).grab().toImage()

    def printed(self, document, page=0):
        printout = Printout(document)
        zoom = _PAGE_WIDTH / printout.size.width()
        image = QImage((printout.size * zoom).toSize(), QImage.Format.Format_RGB32)
        image.fill(QColor("white"))
        with QPainter(image) as painter:
            painter.setPen(QColor(theme.LIGHT.edge))
            painter.drawRect(image.rect().adjusted(0, 0, -1, -1))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(zoom, zoom)
            printout.paint(painter, page)
        return image

    def save(self, image, name):
        path = FOLDER / f"{name}.png"
        assert with_few_colours(image).save(str(path), quality=0), f"{path} could not be written"
        return path
