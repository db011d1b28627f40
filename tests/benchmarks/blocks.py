"""Block time"""

import tracemalloc

from orcap_app.files.examples import example
from orcap_app.planning.blocks.schedule import Blocks
from orcap_app.planning.blocks.simulation import simulate
from orcap_app.planning.inputs import Service
from tests.benchmarks.measure import race, timed
from tests.oracles import ciw_waits


def peak_megabytes(blocks, days):
    tracemalloc.start()
    simulate(blocks, days)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def rows(folder):
    services = (
        Service(
            name=str(n),
            arrivals_per_day=2.8 * rooms,
            case_mean_minutes=150 - 5 * (n % 3),
            case_sd_minutes=60,
            block_rooms=(rooms,) * 5,
            wait_list_use=0.5,
        )
        for n, rooms in enumerate((4, 4, 3, 3, 3, 2, 2, 2, 1, 1))
    )
    blocks = Blocks(example("paper").scenario.hospital, tuple(services))
    own, peer = timed(lambda: simulate(blocks, 2600), 3)[0], timed(lambda: ciw_waits(70, [75], 2600, 1))[0]
    yield race("Ten years of 25 rooms, 10 services and the wait list", own, "Ciw, pooled queue", peer, 5)
    short, long = (peak_megabytes(blocks, days) for days in (5200, 26_000))
    yield (
        "Memory allocated in 100 years",
        f"{long:.1f} MB",
        f"20 years: {short:.1f} MB",
        "no growth",
        long < 1.2 * short,
    )
