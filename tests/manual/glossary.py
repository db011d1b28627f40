"""The Help window's terms as a page of the manual."""

import textwrap

from orcap_app.ui.help import glossary
from tests.support import ROOT

PAGE = ROOT / "docs" / "glossary.md"
_TOP = """<!-- Made from resources/glossary.toml by `python run.py manual`. -->
# Glossary

F1 shows these terms in the window, and explains every input too."""


def page():
    terms = sorted(glossary()[1:], key=lambda entry: entry[0].casefold())
    entries = (textwrap.fill(f"**{term}.** {meaning}", 120, break_on_hyphens=False) for term, meaning in terms)
    return "\n\n".join((_TOP, *entries)) + "\n"
