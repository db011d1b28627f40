"""The Hospital tab: today's figures, typed or taken from a case log, and the audit of a promise."""

from orcap_app.ui.tabs.audit import AuditPage
from orcap_app.ui.tabs.hospital.calibrate import CalibratePage
from orcap_app.ui.tabs.hospital.today import TodayPage

PAGES = {"Today": TodayPage, "Case log": CalibratePage, "Audit": AuditPage}
