"""Block time and the standby list."""

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Dots, Line, percent_axis, whiskers
from orcap_app.exhibits.colours import BLUE
from orcap_app.exhibits.rooms.day import already_waiting, between
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.blocks.findings import Reallocation, WaitListFindings
from orcap_app.planning.blocks.schedule import Blocks
from orcap_app.planning.blocks.simulation import Rooms, SimulatedWaits, Wait
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import WEEKDAYS
from orcap_app.wording import NONE, Shown, count, hours, number, percent, some

ENDLESS = "grows without end"
_SHORTFALLS_EXPLAINED = 4


def _days(value: float | None) -> str:
    return number(value, 1 if value is None or value >= 2 else 2)


def mean_wait(wait: Wait) -> str:
    return Shown(ENDLESS, None) if wait.endless else _days(wait.mean.value if wait.mean else None)


def _endless(outcome: SimulatedWaits) -> str:
    return some([name for name, wait in outcome.services.items() if wait.endless], 4)


def outcome_sentence(outcome: SimulatedWaits, scenario: Scenario) -> str:
    if outcome.overall.endless:
        return f"The backlog grows without end for {_endless(outcome)}."
    if waiting := already_waiting(scenario):
        return f"{waiting} Finding a place adds {mean_wait(outcome.overall)} days to that on average."
    return f"Patients wait {mean_wait(outcome.overall)} working days on average."


def findings_sentence(found: WaitListFindings, scenario: Scenario) -> str:
    full, now = found.by_use[1.0].overall, outcome_sentence(found.as_typed, scenario)
    if full.endless:
        return f"{now} Full use of the standby list would not clear every backlog."
    if len(found.blocks.services) == 1 and found.blocks.rooms_held.min() == found.blocks.hospital.rooms:
        return f"{now} That is with one shared queue; add services to see what block time does."
    return f"{now} With full use of the standby list, it would be {mean_wait(full)} days."


def shortfalls(blocks: Blocks) -> list[str]:
    rows = zip(blocks.services, blocks.short, blocks.cases_per_room.tolist(), blocks.places.mean(axis=0), strict=True)
    return [
        f"{service.name}: a room's {blocks.room_minutes:.0f} minutes hold {fit} of its cases, so its blocks take "
        f"{places:.1f} a day, and {service.arrivals_per_day:.1f} arrive."
        for service, too_few, fit, places in rows
        if too_few and not service.wait_list_use
    ][:_SHORTFALLS_EXPLAINED]


def run_cautions(blocks: Blocks, days: int) -> list[str]:
    short = shortfalls(blocks)
    if days >= blocks.days_to_settle:
        return short
    return [
        *short,
        "Nearly full blocks settle slowly, so these waits may be too low and their intervals too narrow. "
        f"Simulate {number(round(blocks.days_to_settle + 500, -3))} days or more.",
    ]


def _everyone(outcome: SimulatedWaits) -> dict[str, Wait]:
    return outcome.services | ({"All patients": outcome.overall} if len(outcome.services) > 1 else {})


def _ninetieth(wait: Wait) -> str:
    return "over 500" if wait.mean and wait.ninetieth is None else _days(wait.ninetieth)


def outcome_table(outcome: SimulatedWaits) -> Table:
    rows = [(name, mean_wait(w), between(w.mean, _days), _ninetieth(w)) for name, w in _everyone(outcome).items()]
    return Table("Wait in working days", ("Service", "Mean", "Likely range (95%)", "9 in 10 within"), rows)


def waits_table(found: WaitListFindings) -> Table:
    others = _everyone(found.by_use[0.0]).values(), _everyone(found.by_use[1.0]).values()
    typed = outcome_table(found.as_typed)
    rows = [
        (*row, *(cell for wait in waits for cell in (mean_wait(wait), _ninetieth(wait))))
        for row, *waits in zip(typed.rows, *others, strict=True)
    ]
    headings = *typed.headings, "No list: mean", "No list: 9\xa0in\xa010", "Full use: mean", "Full use: 9\xa0in\xa010"
    caption = f"{found.as_typed.days:,} simulated working days, with the same patients in every column."
    return Table(typed.title, headings, rows, caption)


def rooms_table(outcomes: dict[str, SimulatedWaits]) -> Table:
    def column(rooms: Rooms) -> tuple[str, ...]:
        overtime, on_time = (found.value if found else None for found in (rooms.overtime_minutes, rooms.reliability))
        return hours(rooms.day_minutes), percent(rooms.utilisation, 1), number(overtime, 0, "min"), percent(on_time, 1)

    columns = [column(each.rooms) if each.rooms else (NONE,) * 4 for each in outcomes.values()]
    labels = "Staffed hours", "Utilisation of paid time", "Overtime a room and day", "Later cases on time"
    return Table("In the rooms", ("", *outcomes), list(zip(labels, *columns, strict=True)))


def compared_rooms_table(found: WaitListFindings) -> Table:
    return rooms_table(
        {"As typed": found.as_typed, "No standby list": found.by_use[0.0], "Full use": found.by_use[1.0]}
    )


def use_chart(found: WaitListFindings) -> Chart:
    uses = list(found.by_use)
    means = [outcome.overall.mean for outcome in found.by_use.values()]
    mean, low, high = np.array([(m.value, m.low, m.high) if m else (np.nan,) * 3 for m in means]).T
    return Chart(
        "Wait against use of the standby list",
        percent_axis("Overflow offered to other rooms each day", -0.02, 1.02),
        Axis("Working days", _days, lambda days: f"{days:g}", low=0),
        [
            Line("Mean wait", uses, mean),
            whiskers("Likely range (95%)", uses, low, high, upright=True),
            Dots("", uses, mean, BLUE, size=7),
        ],
        "No point is drawn where a backlog grows without end." if np.isnan(mean).any() else "",
    )


def reallocation_sentence(found: Reallocation) -> str:
    if found.before.overall.endless and not found.confirmed:
        return f"No move of blocks ends the backlog for {_endless(found.before)}. Try the standby list, or longer days."
    if not found.moves:
        return "No move of a block shortens the wait by even a hundredth."
    moving = f"Moving {count(len(found.moves), 'block')}"
    if not found.confirmed:
        return f"{moving} looked promising, but the simulation finds no gain. Keep the blocks as they are."
    if found.after.overall.endless:
        return f"{moving} helps, but the backlog still grows without end for {_endless(found.after)}."
    before = (
        "ends the endless backlogs, with a wait of"
        if found.before.overall.endless
        else f"cuts the wait from {mean_wait(found.before.overall)} to"
    )
    return f"{moving} {before} {mean_wait(found.after.overall)} working days."


def moves_table(found: Reallocation) -> Table:
    rows = [(move.weekday, move.giver or "an unheld room", move.taker) for move in found.moves]
    return Table(
        "Blocks to move, the most useful first", ("Day", "From", "To"), rows, "A block is one room on one weekday."
    )


def reallocation_table(found: Reallocation) -> Table:
    """Moves that are not recommended have no column."""
    if not found.confirmed:
        return outcome_table(found.before)
    after = _everyone(found.after)
    rows = [
        (name, mean_wait(w), mean_wait(after[name]), between(after[name].mean, _days))
        for name, w in _everyone(found.before).items()
    ]
    return Table("Checked by simulation: wait in working days", ("Service", "Now", "After", "Likely range (95%)"), rows)


def services_table(blocks: Blocks) -> Table:
    services = blocks.services
    columns: Columns = {
        "Service": [each.name for each in services],
        "Cases a day": [number(each.arrivals_per_day, 2) for each in services],
        "Mean, min": [number(each.case_mean_minutes) for each in services],
        "Spread, min": [number(each.case_sd_minutes) for each in services],
        **{day: [number(each.block_rooms[at]) for each in services] for at, day in enumerate(WEEKDAYS)},
        "Standby list": [percent(each.wait_list_use) for each in services],
    }
    return Table.of_columns("Services and their rooms", columns)
