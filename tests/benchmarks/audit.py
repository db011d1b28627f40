"""The audit's verdicts on simulated whole exports, in 100 runs"""

from collections import Counter

from orcap_app.planning.inputs import Pool, clock_of
from orcap_app.planning.logs.agreement import AgreedPlan, Agreement
from orcap_app.planning.logs.audit import audit
from tests.simulated_hospital import DAY_START, GRACE, LONGEST_BOOKING, Hospital, delivered, export
from tests.support import load_log

HEADINGS = ("Hospital", "Days", "Kept", "Too early", "Broken", "Met")
RUNS = 100
USUAL = Hospital()
ONE_CASE = Hospital(starts=(930,))
SATURDAY = Hospital(saturdays=True, starts=(450, 555, 660))
BARE = ("Service", "Booked (min)")


def terms(hospital, slack=0):
    """What the hospital delivers, exactly. With slack, so many points less and a finish 4 minutes later for each."""
    ready, punctual, finish = delivered(hospital)
    pool = Pool(
        name="Short cases",
        share=0.5,
        case_mean_minutes=93,
        case_sd_minutes=20,
        longest_expected_minutes=LONGEST_BOOKING,
        by_booked_time=True,
    )
    return Agreement(
        agreed_on=None,
        reliability=min(ready, punctual or 1) - slack / 100,
        bonuses=(),
        evening_start=clock_of(hospital.starts[0]),
        day_start=clock_of(DAY_START),
        start_minutes=[start - hospital.starts[0] for start in hospital.starts],
        case_minutes=93,
        home_by_minutes=finish + 4 * slack - hospital.starts[0],
        grace_minutes=GRACE,
        plan=AgreedPlan(rooms=hospital.shift_rooms, handover=None if hospital.saturdays else "any", pool=pool),
        days=("Sat",) if hospital.saturdays else (),
        turnover_minutes=25,
    )


EXACT, EASY = terms(USUAL), terms(USUAL, slack=4)
HONEST = {
    "Exactly as promised": (USUAL, EXACT),
    "Exactly, with every other list late": (USUAL.but(late_day_lists=1, rooms=20), EXACT),
    "Exactly, with two day lists a day that have a case at 15:30": (USUAL.but(lookalikes=0.25), EXACT),
    "Exactly, with no service or booked time": (USUAL.but(without=BARE), EXACT),
    "Exactly, with no urgency": (USUAL.but(without=("Priority", "Session")), EXACT),
    "Exactly, with half of the later slots empty": (own := USUAL.but(slots_filled=0.5), terms(own)),
    "Exactly, with one case a room": (ONE_CASE, terms(ONE_CASE)),
    "Exactly, with one case a room and no service or booked time": (ONE_CASE.but(without=BARE), terms(ONE_CASE)),
    "Exactly, on Saturdays": (SATURDAY, terms(SATURDAY)),
    "Four points better than promised": (USUAL, EASY),
}
BREACHES = {
    "Late starts: all but the last case take 25% longer": (USUAL.but(slow_cases=1.25), EXACT),
    "Late handover: an add-on holds 15% more rooms": (USUAL.but(held_rooms=0.15), EXACT),
    "Late handover: that, hidden by rebooking the list": (USUAL.but(held_rooms=0.15, rebooks=True), EXACT),
    "Late handover: 30% more, rebooked, with one case a room": (
        ONE_CASE.but(held_rooms=0.3, rebooks=True),
        terms(ONE_CASE),
    ),
    "Late finish: the last case takes 30% longer": (USUAL.but(slow_last_case=1.3), EXACT),
    "Over the cap: an extra case on 20% of lists": (USUAL.but(extra_cases=0.2), EXACT),
    "Cut buffers: by 20 minutes on 25% of lists": (USUAL.but(cut_lists=0.25), EXACT),
    "Other kinds: a long booking on 20% of lists": (USUAL.but(long_cases=0.2), EXACT),
}


def audits(hospital, agreed, days, runs, folder):
    for seed in range(runs):
        yield audit(load_log(export(hospital, days, seed, folder / "simulated.csv")).cases, agreed)


def rows(folder):
    trials = [(name, 60) for name in (*HONEST, *BREACHES)]
    trials += [
        (name, days) for name in ("Exactly as promised", "Four points better than promised") for days in (20, 120)
    ]
    for name, days in trials:
        verdicts = Counter(found.verdict for found in audits(*(HONEST | BREACHES)[name], days, RUNS, folder))
        met = verdicts["broken"] <= 0.05 * RUNS if name in HONEST else verdicts["broken"] >= 0.9 * RUNS
        yield name, str(days), *(str(verdicts[each]) for each in ("kept", "too early to tell", "broken")), met
