"""What to know about Windows Firewall before phones are served, with the rule to send to IT."""

from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from orcap_app.phones.firewall import USUAL_PORT, firewall_advice, firewall_rule
from orcap_app.ui.theme import preferences
from orcap_app.ui.widgets.basics import STRETCH, button, column, label, row

_HEEDED = "firewall_advice_heeded"


def show_firewall_notice(parent: QWidget, port: int, starting: bool = False) -> bool:
    """Whether the user chose to start."""
    dialog, rule, copied = QDialog(parent), QPlainTextEdit(firewall_rule(port)), label(role="muted", wrap=False)
    dialog.setWindowTitle("Windows Firewall")
    rule.setReadOnly(True)
    rule.setTabChangesFocus(True)
    rule.setAccessibleName("The rule for IT")
    rule.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))

    def copy() -> None:
        QGuiApplication.clipboard().setText(rule.toPlainText())
        copied.setText("Copied.")

    actions = row(button("Copy the rule", copy), copied, STRETCH)
    actions.addWidget(button("Not now" if starting else "Close", dialog.reject))
    if starting:
        actions.addWidget(button("Start", dialog.accept, "primary"))
    heading = label("For IT, to run in an administrator's Command Prompt", "heading")
    dialog.setLayout(column(label(firewall_advice()), heading, rule, actions, margin=16, spacing=10))
    dialog.resize(680, 320)
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    return accepted


def may_start(parent: QWidget) -> bool:
    """Windows asks as soon as the server listens, so the advice comes first, until the user has once gone on."""
    if not firewall_advice() or preferences().value(_HEEDED):
        return True
    if accepted := show_firewall_notice(parent, USUAL_PORT, starting=True):
        preferences().setValue(_HEEDED, "yes")
    return accepted
