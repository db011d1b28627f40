import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from orcap_app.errors import InputError
from orcap_app.planning.rooms import queue
from tests.oracles import markov_queue


@pytest.mark.parametrize(
    ("arrivals", "capacity", "wait"),
    [
        (70, 75, 0.547943),
        (74, 75, 0.937562),
        (74.5, 75, 1.436196),
        (5.5, 6, 1.294488),
        (0.9, 1, 5),
        (297, 300, 0.635803),
    ],
)
def test_reference_waits(arrivals, capacity, wait):
    assert queue.exact_wait(arrivals, capacity) == pytest.approx(wait, abs=1e-6)


@pytest.mark.parametrize(("rooms", "cases"), [(1, 1), (1, 12), (2, 3), (25, 3), (100, 1), (100, 12)])
@pytest.mark.parametrize("utilisation", [0.01, 0.6, 0.95, 0.995])
def test_wait_and_load_match_the_markov_chain(rooms, cases, utilisation):
    arrivals = utilisation * rooms * cases
    wait, load = markov_queue(arrivals, rooms, cases)
    assert queue.exact_wait(arrivals, rooms * cases) == pytest.approx(wait, abs=1e-6)
    assert queue.room_load(arrivals, rooms, cases) == pytest.approx(load, abs=1e-6)


def test_one_place_a_day_has_the_pollaczek_khinchine_wait_even_when_all_but_full():
    assert queue.exact_wait(0.99999, 1) == pytest.approx(1 / (2 * 0.00001), rel=1e-5)


def test_the_paper_approximation_is_a_quarter_low_for_two_places():
    assert queue.paper_wait(1.5, 2) / queue.exact_wait(1.5, 2) == pytest.approx(0.76, abs=0.01)


@given(st.integers(1, 60), st.floats(0.05, 0.9))
def test_the_distribution_of_waits_has_the_mean_wait(capacity, utilisation):
    shares = queue.mornings_waited(utilisation * capacity, capacity, 150)
    assert 0.5 + shares @ np.arange(len(shares)) == pytest.approx(queue.exact_wait(utilisation * capacity, capacity))


def test_no_steady_state_names_what_would_work():
    with pytest.raises(InputError, match="at least 4 cases a room, or 26 rooms"):
        queue.require_steady_state(75, 25, 3)


@given(st.integers(1, 40), st.integers(1, 10), st.floats(0.05, 0.99))
def test_proposition_2_more_cases_a_room_wait_less_and_load_rooms_more_unevenly(rooms, cases, utilisation):
    arrivals = utilisation * rooms * cases
    assert queue.exact_wait(arrivals, rooms * (cases + 1)) <= queue.exact_wait(arrivals, rooms * cases) + 1e-10
    fewer, more = np.append(queue.room_load(arrivals, rooms, cases), 0), queue.room_load(arrivals, rooms, cases + 1)
    excess = np.maximum(np.arange(cases + 2) - np.arange(cases + 2)[:, None], 0)
    assert (excess @ more >= excess @ fewer - 1e-8).all()
    assert more @ np.arange(cases + 2) == pytest.approx(arrivals / rooms, abs=1e-7)


@given(st.integers(8, 80), st.floats(0.3, 0.7))
def test_proposition_4_the_first_days_wait_is_the_light_traffic_term(capacity, utilisation):
    arrivals = utilisation * capacity
    counts = np.arange(1, 4 * capacity)
    extra_days = np.cumsum((counts - 1) // capacity) / counts
    first_day = 0.5 + extra_days @ stats.poisson.pmf(counts, arrivals)
    heavy = utilisation ** (2 * np.ceil(capacity / 10) + 2) / (2 * (1 - utilisation) * capacity)
    assert queue.paper_wait(arrivals, capacity) - heavy == pytest.approx(first_day, abs=1e-4)
