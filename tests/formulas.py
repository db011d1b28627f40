"""A small spreadsheet: enough to work out the workbook's formulas, with nothing of orcap's."""

import re

import numpy as np
import openpyxl

_CELLS = re.compile(r"(?:(\w+)!)?(\$?[A-Z]\$?\d+(?::[A-Z]\d+)?)")
_FUNCTIONS = {"SUM": np.sum, "SUMPRODUCT": np.dot, "IF": lambda test, then, otherwise: then if test else otherwise}


class Spreadsheet:
    def __init__(self, path):
        self.book = openpyxl.load_workbook(path)
        self.saved = openpyxl.load_workbook(path, data_only=True)

    def value(self, cell):
        if cell.data_type != "f":
            return np.float64(cell.value)

        def cells(sheet, address):
            found = (self.book[sheet] if sheet else cell.parent)[address.replace("$", "")]
            return np.array([self.value(each) for (each,) in found]) if ":" in address else self.value(found)

        python = _CELLS.sub(lambda found: f"cells({found[1]!r}, {found[2]!r})", cell.value[1:])
        with np.errstate(invalid="ignore"):
            return eval(python.replace("^", "**").replace("=", "=="), _FUNCTIONS | {"cells": cells})

    def formulas(self):
        """Each formula's own result, and the one that was saved with it."""
        cells = [cell for sheet in self.book for row in sheet for cell in row if cell.data_type == "f"]
        return [self.value(cell) for cell in cells], [self.saved[c.parent.title][c.coordinate].value for c in cells]

    def row(self, label, sheet="Money"):
        (found,) = (row for row in self.book[sheet] if row[0].value == label)
        return found[1:]

    def values_today(self):
        return {
            name.value: self.value(cell)
            for name, cell in zip(self.row("In today's money"), self.row("Value today"), strict=True)
        }
