"""Light and dark colours, and the preferences that outlast a run."""

from dataclasses import asdict, dataclass
from string import Template

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from orcap_app.files import places
from orcap_app.shipped import RESOURCES


@dataclass(frozen=True)
class Theme:
    window: str
    base: str
    text: str
    muted: str
    line: str
    edge: str
    accent: str
    on_accent: str
    error: str
    caution: str
    caution_ground: str


LIGHT = Theme(
    "#f3f5f7",
    "#ffffff",
    "#14191f",
    "#56606b",
    "#dde2e7",
    "#9aa4af",
    "#0a66a5",
    "#ffffff",
    "#b3261e",
    "#8a4a00",
    "#fdf1d6",
)
DARK = Theme(
    "#1b1f24",
    "#252a31",
    "#e8ebee",
    "#a4adb8",
    "#39414b",
    "#6b7580",
    "#62b4ee",
    "#0c1620",
    "#ff8a80",
    "#f0b95c",
    "#3d331c",
)


def preferences() -> QSettings:
    return QSettings(str(places.home() / "preferences.ini"), QSettings.Format.IniFormat)


def icon() -> QIcon:
    return QIcon(str(RESOURCES / "icon.svg"))


def current() -> Theme:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def apply() -> None:
    """The chosen appearance, or else the system's."""
    choice = preferences().value("appearance", "System")
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "Dark" or (choice == "System" and system_is_dark) else LIGHT
    role, palette = QPalette.ColorRole, QPalette(QColor(theme.window), QColor(theme.window))
    for colour, roles in (
        (theme.base, (role.Base, role.AlternateBase, role.Button, role.ToolTipBase)),
        (theme.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.edge))
    QApplication.setPalette(palette)
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    sheet = Template((RESOURCES / "style.qss").read_text(encoding="utf-8"))
    application.setStyleSheet(sheet.substitute(asdict(theme)))
