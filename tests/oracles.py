"""Slow, plain computations that share no code with the product, to test it against."""

import numpy as np
from scipy import signal, sparse, stats
from scipy.sparse.linalg import spsolve


def frozen(shape, mean, sd):
    if shape == "lognormal":
        sigma = np.sqrt(np.log(1 + (sd / mean) ** 2))
        return stats.lognorm(sigma, scale=mean * np.exp(-(sigma**2) / 2))
    if shape == "gamma":
        return stats.gamma((mean / sd) ** 2, scale=sd**2 / mean)
    return stats.norm(mean, max(sd, 1e-9))


def markov_queue(arrivals, rooms, cases):
    """W and p_i from the balance equations of the truncated chain."""
    capacity = rooms * cases
    size = int(12 / (1 - arrivals / capacity)) + 60
    top = int(arrivals + 10 * np.sqrt(arrivals) + 30)
    counts = np.arange(max(0, int(arrivals - 10 * np.sqrt(arrivals))), top)
    chances = stats.poisson.pmf(counts, arrivals)
    source = np.repeat(np.arange(size), len(counts))
    target = np.clip(source + np.tile(counts, size) - capacity, 0, size - 1)
    balance = sparse.csc_matrix((np.tile(chances, size), (target, source)), (size, size)) - sparse.eye(size)
    left = np.append(1, spsolve(balance[1:, 1:].tocsc(), -balance[1:, 0].toarray().ravel(), "NATURAL"))
    left /= left.sum()
    load = np.zeros(cases + 2)
    for waiting, chance in enumerate(np.convolve(left, stats.poisson.pmf(np.arange(top), arrivals))):
        each, spare = divmod(min(waiting, capacity), rooms)
        load[each] += chance * (rooms - spare) / rooms
        load[each + 1] += chance * spare / rooms
    return 0.5 + left @ np.arange(size) / arrivals, load[:-1]


def lattice_day(hospital, reliability, load, step=0.05):
    """Starts, T* and one room's cost, from probability masses on a very fine lattice."""
    length = frozen(hospital.case_distribution, hospital.case_mean_minutes, hospital.case_sd_minutes)
    first = frozen("normal", hospital.first_start_mean_minutes, hospital.first_start_sd_minutes)

    def masses(law):
        edges = (np.arange(max(law.ppf(1 - 1e-7), 0) / step + 2) + 0.5) * step
        return np.diff(law.cdf(edges), prepend=0)

    case, start, starts, last = masses(length), masses(first), [0.0], np.zeros(1)
    for share in load[1:]:
        end = signal.fftconvolve(start, case)
        below = np.cumsum(end)
        end = end[: np.searchsorted(below, below[-1] - 1e-8) + 1]
        last = np.pad(last, (0, max(0, len(end) - len(last))))
        last[: len(end)] += share * end
        at = int(np.searchsorted(below, reliability))
        starts.append(at * step)
        start = end.copy()
        start[:at], start[at] = 0, below[at]
    regular, premium = hospital.regular_cost_per_hour, hospital.overtime_premium_per_hour
    later = last.sum() - np.cumsum(last)
    day = int(np.argmax(later <= regular / (regular + premium)))
    return starts[:-1], day * step, (regular * day + (regular + premium) * later[day:].sum()) * step / 60


def simulate_days(hospital, starts, days, seed=0):
    """End times, a row a day, of rooms that follow `starts`."""
    random = np.random.default_rng(seed)
    length = frozen(hospital.case_distribution, hospital.case_mean_minutes, hospital.case_sd_minutes)
    clock = random.normal(hospital.first_start_mean_minutes, hospital.first_start_sd_minutes, days)
    ends = []
    for start in starts:
        clock = np.maximum(clock, start) + np.maximum(length.rvs(days, random_state=random), 0)
        ends.append(clock)
    return np.column_stack(ends)


def ciw_waits(arrivals, slots, days, seed):
    """Waits in Ciw, with `slots[d]` places on weekday d, after a year's warm-up."""
    import ciw

    ciw.seed(seed)
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(arrivals)],
        service_distributions=[ciw.dists.Deterministic(0.5)],
        number_of_servers=[ciw.Slotted(slots=[float(d + 1) for d in range(len(slots))], slot_sizes=slots)],
    )
    run = ciw.Simulation(network)
    run.simulate_until_max_time(days)
    return np.array([r.waiting_time for r in run.get_all_records() if r.arrival_date > 260])
