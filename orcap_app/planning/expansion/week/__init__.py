"""One week: the cheapest extra shifts for the cases that the day rooms cannot take.

`MEMORY.search` takes a scenario and the staff's terms. Its `cheapest` takes that *spill*, in cases of today's average
length a working day. It gives a `Week`: its shifts, and what is sent away. A shift's own `cases` are counted per shift,
and are those of its *pool*, the set of cases that it draws on. Its *promise* is the share that start on time.

1. `limits` reads what the scenario permits of each kind of shift.
2. `layouts` lists every size that such a shift could have, and what each costs to staff.
3. `pricing` adds the bonuses, and finds a layout's cheapest promise. `longer_pricing` does the same for longer lists,
   which have no timetable of their own. `menu` says what both give to the search.
4. `search` puts layouts together into the cheapest week. `bounds` and `supply` let it pass over nearly all of them.

`memory` owns what these have worked out. `obstacles` says why no week works, and `lists` who would fill its rooms.
"""
