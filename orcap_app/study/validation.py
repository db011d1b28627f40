"""Validation failures in plain words."""

from typing import Any

_BOUNDS = {"greater_than_equal": ("ge", "at least"), "less_than_equal": ("le", "at most")}
_CAUSES = {
    "missing": "is missing",
    "int_from_float": "must be a whole number",
    "int_parsing": "must be a whole number",
    "int_type": "must be a whole number",
    "float_parsing": "must be a number",
    "float_type": "must be a number",
    "finite_number": "must be a finite number",
    "string_too_short": "cannot be empty",
    "string_type": "must be text, in quotes",
    "tuple_type": "must be a list",
    "model_type": "must be a section with keys",
}


def cause(error: Any) -> str:
    """The cause of one of pydantic's errors, to follow the name of the field."""
    kind, context = error["type"], error.get("ctx", {})
    if kind in _BOUNDS:
        key, words = _BOUNDS[kind]
        return f"must be {words} {context[key]:,.15g}"
    if kind in ("too_long", "string_too_long"):
        return f"can have at most {context['max_length']:,} {'entries' if kind == 'too_long' else 'characters'}"
    if kind == "too_short":
        return f"needs at least {context['min_length']} entries"
    if kind == "literal_error":
        return f"must be {context['expected']}"
    return _CAUSES.get(kind) or str(context.get("error", error["msg"]))
