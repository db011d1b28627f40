"""Timing, here or in a fresh process."""

import json
import statistics
import subprocess
import sys
import time

from tests.support import ROOT

# Linux's ru_maxrss counts the parent's memory too, so its own high-water mark is read there.
_REPORT = """
import json, os, re, sys
if sys.platform == "linux":
    peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024 / 1e6
elif sys.platform == "darwin":
    import resource
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
else:
    peak = float("nan")
print(json.dumps([result, peak]), flush=True)
os._exit(0)
"""


def timed(work, times=1):
    """The median seconds, and the last result."""
    seconds = []
    for _ in range(times):
        began = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - began)
    return statistics.median(seconds), result


def fresh(code):
    """What the code leaves in `result`, and its process's peak megabytes (not measured on Windows)."""
    return json.loads(subprocess.check_output([sys.executable, "-c", code + _REPORT], cwd=ROOT).splitlines()[-1])


def shown(seconds):
    return f"{seconds:.1f} s" if seconds >= 1 else f"{1000 * seconds:.{2 if seconds < 0.001 else 0}f} ms"


def race(measure, own, peer_name, peer, times):
    """A row for work that must be `times` faster than its peer."""
    return (
        measure,
        shown(own),
        f"{peer_name}: {shown(peer)} ({peer / own:,.0f}×)",
        f"{times}× faster",
        peer / own >= times,
    )
