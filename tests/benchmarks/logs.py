"""Case logs (simulated, 16 columns)"""

from datetime import datetime

import xlsxwriter

from tests.benchmarks.measure import fresh, shown
from tests.support import log_rows, write_csv

IMPORT = """
import time
from orcap_app import api
began = time.perf_counter()
assert api.calibrate({path!r}).data["cases"] == {rows}
result = time.perf_counter() - began
"""


def wide_log(rows):
    head, *cases = log_rows(rows // 100, [0, 160, 320, 480], rooms=25)
    yield *head, "Case ID", "MRN", "Procedure", "Booked", "Surgeon", "Class", "ASA", "Description", "Incision", "Closed"
    for n, case in enumerate(cases):
        own = n, f"M{n * 7919 % 10**7}", 10_000 + n % 300, 120, f"S{n % 80}", "Elective", 1 + n % 4
        yield *case, *own, f"Simulated procedure number {n % 300}", *case[-2:]


def write_workbook(path, rows):
    with xlsxwriter.Workbook(path, {"constant_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, [datetime.fromisoformat(c) if str(c)[4:5] == "-" else c for c in row])
    return path


def rows(folder):
    def imported(write, name, size):
        return fresh(IMPORT.format(path=str(write(folder / name, wide_log(size))), rows=size))

    times = {}
    for kind, write in (("CSV", write_csv), ("Excel", write_workbook)):
        (quarter, _), (whole, peak) = (imported(write, "log", size) for size in (50_000, 200_000))
        beside, times[kind] = f"{whole / quarter:.1f}× that of 50,000", whole
        met = whole < 10 and not peak > 500 and whole / quarter < 5
        yield f"200,000 rows of {kind}", f"{shown(whole)}, {peak:.0f} MB", beside, "10 s, 500 MB, linear", met
    ratio = times["Excel"] / times["CSV"]
    yield "Excel beside CSV", f"{ratio:.2f}×", "", "at most 1.5×", ratio <= 1.5
