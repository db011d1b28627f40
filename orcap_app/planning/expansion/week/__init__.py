"""One week: the cheapest extra shifts for the cases that the day rooms cannot take.

In go a scenario, the staff's terms and that *spill* of cases. Out comes a `Week`: its shifts, and what is sent away.

1. `limits` reads what the scenario permits of each kind of shift.
2. `layouts` lists every size that such a shift could have, and what each costs to staff.
3. `pricing` adds the bonuses, and finds a layout's cheapest promise.
4. `search` puts layouts together into the cheapest week. `bounds` and `supply` let it pass over nearly all of them.

`memory` owns what these have worked out, and is the way in. `obstacles` says why no week works.
"""
