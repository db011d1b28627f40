import numpy as np
import pytest

from orcap_app.errors import InputError
from orcap_app.exhibits.rooms.blocks import reallocation_sentence, reallocation_table
from orcap_app.files.examples import example
from orcap_app.planning.blocks.findings import (
    Move,
    Reallocation,
    cases_per_room_to_cope,
    reallocate,
    wait_list_findings,
)
from orcap_app.planning.blocks.schedule import Blocks, blocks_of
from orcap_app.planning.blocks.simulation import simulate
from orcap_app.planning.inputs import Service
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.rooms.day import today
from tests.oracles import ciw_waits, markov_queue
from tests.support import FIXTURES, load_log


@pytest.fixture
def held(paper):
    def make(rooms, *services):
        own = [
            Service(
                name=f"S{at}", arrivals_per_day=arrivals, case_mean_minutes=mean, case_sd_minutes=40, block_rooms=week
            )
            for at, (arrivals, mean, week) in enumerate(services)
        ]
        hospital = paper.scenario.hospital.changed(rooms=rooms, arrivals_per_day=sum(s[0] for s in services))
        return blocks_of(paper.scenario.changed(hospital=hospital, service=own))

    return make


def near(estimate, value):
    return abs(estimate.value - value) <= 1.7 * (estimate.high - estimate.value) < 0.1 * value


def test_with_no_wait_list_each_service_is_its_own_bulk_queue(held):
    found = simulate(held(5, (5.2, 150, [2] * 5), (4.5, 225, [3] * 5)), 100_000, with_rooms=False)
    assert near(found.services["S0"].mean, markov_queue(5.2, 2, 3)[0])
    assert near(found.services["S1"].mean, markov_queue(4.5, 3, 2)[0])


def test_with_equal_cases_and_full_use_the_services_are_one_pooled_queue(held):
    blocks = held(5, (7, 150, [1, 2, 1, 2, 1]), (4, 150, [3, 2, 2, 2, 3]), (2.5, 150, [0, 1, 1, 0, 1]))
    assert near(
        simulate(blocks.with_wait_list_use(1), 50_000, with_rooms=False).overall.mean, markov_queue(13.5, 5, 3)[0]
    )


def test_with_no_services_the_rooms_behave_as_the_model_says(paper):
    found, day = simulate(blocks_of(paper.scenario), 10_000), today(paper.scenario.hospital)
    assert near(found.overall.mean, 0.547943)
    assert near(found.rooms.reliability, 0.5)
    assert near(found.rooms.overtime_minutes, day.point.overtime_minutes)
    assert found.rooms.utilisation == pytest.approx(day.utilisation, abs=0.003)


def test_a_weekly_pattern_matches_ciw(held):
    found = simulate(held(2, (1.8, 150, [2, 0, 1, 0, 1])), 100_000, with_rooms=False).overall
    waits = ciw_waits(1.8, [6, 0, 3, 0, 3], 15_000, seed=1)
    assert found.mean.value == pytest.approx(waits.mean(), rel=0.04)
    assert found.ninetieth == pytest.approx(np.quantile(waits, 0.9), rel=0.05)


def test_intervals_cover_the_exact_wait_despite_autocorrelation(held):
    blocks = held(2, (5.5, 150, [2] * 5))
    means = [simulate(blocks, 10_000, seed, with_rooms=False).overall.mean for seed in range(200)]
    assert 0.9 <= np.mean([mean.low <= 1.294488 <= mean.high for mean in means]) <= 0.99


def test_an_endless_backlog_is_named_and_has_no_average(held):
    blocks = held(3, (3.2, 150, [1] * 5), (2, 150, [2] * 5))
    apart = simulate(blocks, 5000)
    assert [(wait.endless, wait.mean is None) for wait in apart.services.values()] == [(True, True), (False, False)]
    assert apart.overall.mean is None
    assert not simulate(blocks.with_wait_list_use(0.02), 5000).overall.endless


def test_the_wait_list_cannot_help_cases_too_long_for_the_time_left(held):
    blocks = held(2, (1.5, 450, [1] * 5), (2, 150, [1] * 5)).with_wait_list_use(1)
    assert [wait.endless for wait in simulate(blocks, 5000).services.values()] == [True, False]


def test_packing_never_overfills_a_room(held):
    blocks = held(4, (3, 100, [1] * 5), (2, 200, [2] * 5))
    placed = blocks.pack(0, own=[2, 3], offered=[9, 9], need=[1, 2])
    used = np.array([200, 400, 200, 0]) + np.bincount([r for r, _ in placed], [(100, 200)[s] for _, s in placed], 4)
    assert used.max() <= 450 < used.min() + 100


def test_alternatives_meet_the_same_patients(held):
    one, other = (held(4, (2.5, 150, [1] * 5), (5, 150, [rooms] * 5)) for rooms in (2, 3))
    assert (
        simulate(one, 2000, 7).services["S0"]
        == simulate(other, 2000, 7).services["S0"]
        != simulate(one, 2000, 8).services["S0"]
    )


def test_the_example_waits_over_a_week_without_the_wait_list_and_under_a_day_with_it():
    found = wait_list_findings(blocks_of(example("services").scenario), 13_000, 1)
    waits = [outcome.overall.mean.value for outcome in found.by_use.values()]
    assert waits[0] > 5 and waits[-1] < 1
    assert waits == sorted(waits, reverse=True)


def test_reallocation_finds_the_even_split_and_the_simulation_confirms_it(held):
    found = reallocate(held(6, (7, 150, [2] * 5), (7, 150, [4] * 5)), 10_000, 1)
    assert found.confirmed
    assert found.blocks.rooms_held.tolist() == [[3, 3]] * 5
    assert near(found.after.overall.mean, markov_queue(7, 3, 3)[0])


def test_more_blocks_than_rooms_are_refused(held):
    with pytest.raises(InputError, match="hold 3 rooms on Wed, but the hospital has 2"):
        held(2, (1, 150, [1, 1, 3, 1, 1]))


def test_a_service_too_small_for_a_block_is_done_through_the_wait_list(paper):
    found = Calibration(load_log(FIXTURES / "misreads" / "small-service.csv").log)
    hospital = paper.scenario.hospital.changed(**found.hospital_figures("nothing", "lognormal"))
    blocks = Blocks(hospital, found.services("nothing"))
    assert [(s.name, sum(s.block_rooms), s.wait_list_use) for s in blocks.services] == [
        ("Ortho", 5, 0),
        ("Dental", 0, 1),
    ]
    assert cases_per_room_to_cope(blocks) == hospital.cases_per_room
    assert simulate(blocks, 2000).services["Dental"].mean.value < 3


def test_moves_that_help_some_are_confirmed_though_another_backlog_stays_endless(hospital):
    sizes = (("Stuck", 200, 0, 10), ("Tight", 5.9, 2, 150), ("Loose", 1, 2, 150))
    services = [
        Service(name=name, arrivals_per_day=cases, case_mean_minutes=mean, case_sd_minutes=5, block_rooms=(rooms,) * 5)
        for name, cases, rooms, mean in sizes
    ]
    blocks = Blocks(hospital.changed(rooms=4), tuple(services))
    moved = Blocks(
        blocks.hospital,
        (services[0], services[1].changed(block_rooms=(3,) * 5), services[2].changed(block_rooms=(1,) * 5)),
    )
    before, after = (simulate(each, 2000, with_rooms=False) for each in (blocks, moved))
    helped = Reallocation((Move("Mon", "Loose", "Tight"),), moved, before, after)
    assert "helps, but the backlog still grows without end for Stuck" in reallocation_sentence(helped)
    assert "After" in reallocation_table(helped).headings
    assert "After" not in reallocation_table(Reallocation(helped.moves, blocks, after, before)).headings
