"""The one-page audit of a promise."""

from orcap_app.exhibits.logs.audit import audit_sentence, audit_table, breaches_table, rule, weeks_chart
from orcap_app.exhibits.logs.audit_basis import cautions, how_told, left_out_sentence
from orcap_app.planning.logs.audit import Audit
from orcap_app.report.document import Block, Document, Figure, Text
from orcap_app.report.frame import framed
from orcap_app.study.cautions.general import illustrative
from orcap_app.study.model import Study
from orcap_app.wording import long_date

_BREACHES_LISTED = 5


def audit_page(study: Study, audit: Audit) -> Document:
    agreed = audit.agreement.agreed_on
    terms = "the study's current terms, which are not recorded as agreed"
    if agreed:
        terms = f"the terms agreed on {long_date(agreed)}"
    blocks: list[Block] = [
        Text(audit_sentence(audit), "answer"),
        *(Text(words, "warning") for words in cautions(audit)),
        audit_table(audit),
        *([Figure((weeks_chart(audit),), 200)] if audit.weeks else []),
    ]
    if audit.breaches:
        blocks.append(breaches_table(audit, _BREACHES_LISTED))
    blocks.append(Text(f"{how_told(audit)} {left_out_sentence(audit)}", "caption"))
    blocks.append(Text(f"Measured against {terms}. {rule(audit.agreement)}", "caption"))
    return framed(study, "Was the promise kept?", blocks, illustrative(study), one_page=True)
