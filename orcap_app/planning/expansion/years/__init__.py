"""The years: when to build, which shifts to run meanwhile, and what the whole is worth today.

In go a scenario and the staff's terms. Out comes a `Plan`, with a `Course` for each way of meeting the demand.

1. `timeline` gives each year its extra demand, and the weights that `discounting` puts on its money.
2. `day_rooms` says how much of that demand the day takes, with any number of lists. The rest is the spill.
3. `year_search` asks `week` what each spill costs, and `paths` finds the most valuable way through the years.
   `building` takes turns between the two, until it has a `course`.
4. `plan` sets the courses side by side. `growth` and `later_finish` plan again with one input moved.
"""
