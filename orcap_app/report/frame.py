"""What every printed document of a study has in common."""

from datetime import date

from orcap_app import __version__
from orcap_app.report.document import Block, Document, Text
from orcap_app.study.cautions.general import mark_words
from orcap_app.study.model import Study
from orcap_app.wording import long_date

_LINE = "_" * 26


def to_fill_in(text: str) -> str:
    return text or _LINE


def signatures(*signers: str) -> Text:
    lines = (f"{signer}\u00a0{_LINE}" for signer in signers)
    return Text("\u2003".join([*lines, f"Date\u00a0{_LINE[:14]}"]), "signature")


def framed(
    study: Study,
    title: str,
    blocks: list[Block],
    mark: str = "",
    one_page: bool = False,
    titled: bool = True,
    caveat: str = "",
) -> Document:
    byline = " · ".join(filter(None, (study.scenario.hospital.name, long_date(date.today()))))
    top: list[Block] = [Text(title, "title"), Text(byline, "byline")] if titled else []
    mark = mark_words(caveat, mark)
    return Document(title, f"{byline} · orcap {__version__}", study.printing.paper, [*top, *blocks], mark, one_page)
