"""Bytes as text, however the file was saved."""

import codecs
import re
import unicodedata
from itertools import islice
from pathlib import Path

from orcap_app.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "big5"]
_DECLARED = re.compile(
    rb"""<(?:meta\s[^>]{0,200}?charset|\?xml\s[^>]{0,200}?encoding)\s*=\s*["']?\s*([\w:.-]+)""", re.IGNORECASE
)
# Browsers read these names as the larger Windows code page, which is what such pages are written in.
_AS_BROWSERS_READ = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "iso8859-11": "cp874",
    "tis-620": "cp874",
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "euc_kr": "cp949",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x00\x1a"))
_PLAINER = _INVISIBLE | {ord("０") + digit: str(digit) for digit in range(10)}


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_declared(data: bytes) -> str | None:
    """A web page's text in the encoding that it names, if it names one and is written in it."""
    declared = _DECLARED.search(re.sub(rb"(?s)<!--.*?-->", b"", data[:20_000]))
    if not declared:
        return None
    name = declared[1].decode().lower().removeprefix("x-").replace("windows-31j", "cp932").replace("windows-", "cp")
    try:
        encoding = codecs.lookup(name).name
        # Python also knows codecs that are no alphabets, such as its own escapes.
        keeps_ascii = rb"<a \u0041 +AEE->".decode(encoding) == r"<a \u0041 +AEE->"
        return data.decode(_AS_BROWSERS_READ.get(encoding, encoding)) if keeps_ascii else None
    except (LookupError, UnicodeError):
        return None


def _oddity(words: str, encoding: str) -> int:
    """How much of the text, read this way, is not what words are made of."""
    text = words.encode("latin-1").decode(encoding, errors="replace")
    inside = re.findall(r"(?<=[a-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z])", text)
    capitals = re.findall(r"(?<=[a-z])[^\x00-\x7f]", text)
    odd = sum(not ch.isalpha() and ch not in "’\xa0–" for ch in inside) + sum(ch.isupper() for ch in capitals)
    return odd + 2 * text.count("\ufffd")


def _code_page(data: bytes) -> str:
    """Western text has accents here and there; other scripts have long runs of high bytes."""
    lines = b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), 500))
    as_utf8 = re.sub(r"[\x00-\x7f]", "", lines.decode(errors="replace"))
    if as_utf8.count("\ufffd") < len(as_utf8) / 4:
        return "utf-8"
    words = lines.decode("latin-1")
    runs = re.findall(r"[\x80-\xff]+", words)
    if sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)) / 2:
        from charset_normalizer import from_bytes

        # The figures around the words tell nothing of their language.
        foreign = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", lines))
        if match := from_bytes(foreign, cp_isolation=_OTHER_CODE_PAGES).best():
            return match.encoding
    return min(("cp1252", "cp1250", "mac-roman", "cp850"), key=lambda encoding: _oddity(words, encoding))


def _not_unicode(data: bytes, path: Path) -> tuple[str, list[str]]:
    if text := _as_declared(data):
        return text, []
    encoding = _code_page(data)
    note = (
        f"{path.name} holds bytes that are no letters; they show as \ufffd."
        if encoding == "utf-8"
        else f"{path.name} does not say how its letters are encoded, and was read as {encoding}. "
        "If names look wrong, save it as UTF-8."
    )
    return data.decode(encoding, errors="replace"), [note]


def decode(data: bytes, path: Path) -> tuple[str, list[str]]:
    """The text with plain line ends, and a note if its encoding had to be inferred."""
    notes: list[str] = []
    encoding = _marked(data)
    try:
        try:
            # Valid UTF-8 is no accident, so it outweighs what a page's template declares.
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            text, notes = _not_unicode(data, path)
    except UnicodeError:
        raise InputError(f"{path}: the file is not valid {encoding} text.") from None
    if control := re.search(r"[\x01-\x08]|\x00.{0,8}\x00", text[:5000].rstrip("\x00")):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{path}, line {line}: a control byte shows that this is not a text file or a spreadsheet.")
    return text.lstrip("\ufeff").rstrip("\x00\x1a").replace("\r\n", "\n").replace("\r", "\n"), notes


def tidy(cell: str) -> str:
    """A cell without invisible characters, doubled spaces, or the guards that keep text from being a formula."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_PLAINER))
    cell = " ".join(cell.split())
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if cell.startswith("'") and cell[1:2] in set("=+-@0123456789") else cell
