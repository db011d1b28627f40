"""A later case log set against the agreed terms."""

from orcap_app.exhibits import audit as exhibits
from orcap_app.exhibits.audit_basis import cautions
from orcap_app.exhibits.reading import rejected_table
from orcap_app.planning.logs.audit import Audit, audit
from orcap_app.progress import Progress
from orcap_app.report.audit_page import audit_page
from orcap_app.study.agreement import terms_to_audit
from orcap_app.study.model import Study
from orcap_app.ui.page import View, Work
from orcap_app.ui.printing import PrintButtons
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.hospital.log_page import LogPage
from orcap_app.ui.widgets.basics import label
from orcap_app.ui.widgets.results import Rows


class AuditPage(LogPage[Audit]):
    filters_cases = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._terms = label(role="muted")
        self._buttons = PrintButtons(lambda: audit_page(session.study, self.result))
        self.form.heading("The promise")
        self.form.add(self._terms)
        self.form.heading("One page")
        self.form.add(self._buttons)

    def follow(self, study: Study) -> None:
        self._terms.setText(exhibits.agreement_sentence(study.agreement))

    def work(self, study: Study) -> Work[Audit]:
        read, selection = self.read, self.selection
        remarks = self.reading_notes

        def run(progress: Progress) -> View[Audit]:
            if read is None:
                return View(
                    "Once the evening shift runs, open its case log to see whether the promise is kept.",
                    [{"rule": exhibits.rule()}],
                )
            found = audit(selection.of(read.cases), terms_to_audit(study, progress))
            rows: Rows = [
                {"weeks": exhibits.weeks_chart(found)} if found.weeks else {},
                {"table": exhibits.audit_table(found)},
                {"rule": exhibits.rule()},
                {"breaches": exhibits.breaches_table(found)} if found.breaches else {},
                {"skipped": rejected_table(read.skipped)} if read.skipped else {},
            ]
            return View(exhibits.audit_sentence(found), rows, [*cautions(found), *remarks], found)

        return run

    def present(self, view: View[Audit] | None) -> None:
        self._buttons.setEnabled(bool(view and view.result))
