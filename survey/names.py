"""When two typed names mean the same thing."""

import unicodedata


def fold(text: str) -> str:
    """Text without case, spacing or punctuation."""
    text = unicodedata.normalize("NFKC", text).casefold()
    return "".join(ch for ch in text if unicodedata.category(ch)[0] in "LNM") or text.strip()


def category_key(name: str) -> str:
    """The same for "surgeon " and "Surgeons"."""
    key = fold(name)
    return key.removesuffix("s") if len(key) > 3 else key
