"""python run.py mutate: make small slips in a copy of the source, one at a time, and see whether a test fails.

Only files that git tracks are copied. A line that only a test's subprocess runs counts as not reached.
Delete .mutation_cache to measure afresh which tests reach each line.
"""

import argparse
import random
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from itertools import islice
from pathlib import Path
from queue import SimpleQueue

from tests.mutation.mutants import FOLDERS, Mutant, mutants_of
from tests.mutation.reach import measure, tests_reaching
from tests.mutation.scratch import ROOT, Scratch


def read_options():
    parser = argparse.ArgumentParser(prog="python run.py mutate", description=__doc__)
    parser.add_argument("paths", nargs="*", default=["tests"], help="test files or folders; default: all")
    parser.add_argument("--count", type=int, default=20, help="how many mutants to try; default: 20")
    parser.add_argument("--seed", type=int, default=0, help="the same seed and source give the same sample")
    parser.add_argument("--skip", type=int, default=0, help="continue a sample after so many mutants")
    parser.add_argument("--jobs", type=int, default=1, help="how many to try at once; default: 1")
    return parser.parse_args()


def tracked_files():
    listed = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, encoding="utf-8").split("\0")
    return sorted(file for file in listed if (ROOT / file).is_file())


def files_under(paths, pattern, files):
    found = []
    for path in paths:
        inside = [file for file in files if (ROOT / file).is_relative_to(ROOT / path) and Path(file).match(pattern)]
        if not inside:
            raise SystemExit(f"git tracks no {pattern} at {path}.")
        found += inside
    return sorted(set(found))


def draw_sample(sources, options):
    """Each chosen mutant, with its number in the seed's order."""
    mutants = [mutant for file, source in sources.items() for mutant in mutants_of(file, source)]
    print(f"{len(mutants)} possible mutants in {len(sources)} files.", flush=True)
    random.Random(options.seed).shuffle(mutants)
    numbered = enumerate(filter(Mutant.is_valid_python, mutants), 1)
    return {mutant: number for number, mutant in islice(numbered, options.skip, options.skip + options.count)}


def try_mutant(scratch, mutant, measurements):
    """Whether it was caught, and by what or why not."""
    tests = tests_reaching(mutant, measurements)
    if not tests:
        return False, "no test reaches it"
    already_failing = [f"--deselect={test}" for each in tests for test in each["failed"]]
    timeout = 60 + 3 * sum(each["seconds"] for each in tests)
    with scratch.holding(mutant):
        status, failed = scratch.run_pytest(["-x", *already_failing, *(each["file"] for each in tests)], timeout)
    if status in (0, 5):  # Every test passed, or none was left to run.
        return False, f"test files run: {len(tests)}"
    if status is None:
        return True, "timeout"
    return True, failed[0] if failed else f"pytest exits with {status}"


def in_parallel(copies, work, items, *arguments):
    """Give each item a copy to itself, and yield it with its result as soon as that is ready."""
    idle = SimpleQueue()
    for scratch in copies:
        idle.put(scratch)

    def work_in_a_copy(item):
        scratch = idle.get()
        try:
            return item, work(scratch, item, *arguments)
        finally:
            idle.put(scratch)

    pool = ThreadPoolExecutor(len(copies))
    try:
        for done in as_completed([pool.submit(work_in_a_copy, item) for item in items]):
            yield done.result()
    finally:
        pool.shutdown(cancel_futures=True)


def main(options, folder):
    files = tracked_files()
    test_files = files_under(options.paths, "test_*.py", files)
    copies = [Scratch(folder / str(job), files) for job in range(options.jobs)]
    sources = {file: (copies[0].root / file).read_text("utf-8") for file in files_under(FOLDERS, "*.py", files)}
    numbers = draw_sample(sources, options)

    measurements = []
    for test_file, measured in in_parallel(copies, measure, test_files, sources):
        measurements.append(measured)
        print(
            f"Measured {len(measurements)} of {len(test_files)}: {test_file}, {measured['seconds']:.0f} s", flush=True
        )
        for test in measured["failed"]:
            print(f"Left out, because it fails with no mutant: {test}", flush=True)

    total_caught = 0
    for mutant, (caught, detail) in in_parallel(copies, try_mutant, numbers, measurements):
        total_caught += caught
        print(f"{numbers[mutant]:4} {'caught' if caught else 'SURVIVED':8} {mutant}  [{detail}]", flush=True)
    print(f"{total_caught} of {len(numbers)} caught, and {len(numbers) - total_caught} survived.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="orcap-mutation-") as scratch_folder:
        main(read_options(), Path(scratch_folder))
