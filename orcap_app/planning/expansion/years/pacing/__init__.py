"""A course that has a waiting list. Each year chooses how many cases to do, and the list carries the rest to the next.

1. `by_day` lists the loads of the day lists and of outsourcing, and `week` lists the weeks of full shifts.
2. `ways` joins the two into the ways of running a year that could be part of a best course.
3. `pace` picks one way for each year, so that the list keeps to the standard and the whole is worth most.
4. `builder` makes a `Course` of them, like that of any other plan.
"""
