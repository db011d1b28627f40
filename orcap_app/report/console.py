"""Sentences and tables as plain text, for the commands."""

from orcap_app.exhibits.table import Table


def _lines(table: Table) -> list[str]:
    rows = [[str(cell) for cell in row] for row in (table.headings, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    columns = list(zip(widths, table.numeric_columns, strict=True))
    lines = [
        "  ".join(
            cell.rjust(width) if right else cell.ljust(width) for cell, (width, right) in zip(row, columns, strict=True)
        ).rstrip()
        for row in rows
    ]
    return [table.title, *lines, *filter(None, [table.caption])]


def as_text(*parts: str | Table) -> str:
    text = "\n\n".join(part if isinstance(part, str) else "\n".join(_lines(part)) for part in parts if part)
    return text.replace("\u00a0", " ").replace("−", "-")
