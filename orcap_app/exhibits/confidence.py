"""How sure the recommendation is, from resamples of the people surveyed."""

import numpy as np

from orcap_app.exhibits.chart import Boxes, Chart, Mark, Rule, bars, money_axis, percent_axis
from orcap_app.exhibits.plan import choice_name
from orcap_app.exhibits.table import Table
from orcap_app.planning.arrays import Floats
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.uncertainty import Uncertainty, middle
from orcap_app.wording import chance, listed, money, percent

NO_INTERVAL = "No probability is given: the staff were not surveyed here, so the error in their views is unknown."


def confidence_sentence(answer: Recommendation, spread: Uncertainty | None) -> str:
    if spread is None:
        return NO_INTERVAL
    times = f"{len(spread.advantage):,} random redraws of the people surveyed"
    if answer.planned:
        return (
            f"“{choice_name(answer.outcome.choice)}” is the best option in "
            f"{chance(spread.probability_same_choice)} of {times}."
        )
    return f"Extending wins in {chance(spread.probability_extend)} of {times}."


def confidence_notes(spread: Uncertainty) -> list[str]:
    notes = ["This covers only who happened to be surveyed. Costs, demand and case lengths are taken as given."]
    if spread.held_fixed:
        notes.append(f"{listed(spread.held_fixed)}: not resampled, so their error is not included.")
    if spread.probability_no_contract:
        notes.append(f"There is no contract in {chance(spread.probability_no_contract)} of the resamples.")
    return notes


def intervals_table(answer: Recommendation, spread: Uncertainty) -> Table:
    contract, currency = answer.contract, answer.study.currency

    def ends(values: Floats) -> tuple[float | None, ...]:
        return middle(values) or (None, None)

    rows = [
        (
            "Promised on time",
            *(percent(x, 1) for x in (contract.reliability if contract else None, *ends(spread.reliability))),
        )
    ]
    rows += [
        (
            f"Bonus: {name}",
            *(money(x, currency) for x in (contract.bonuses[name] if contract else None, *ends(bonuses))),
        )
        for name, bonuses in spread.bonuses.items()
    ]
    rows.append(
        (
            "Extending minus building",
            *(money(x, currency, True) for x in (answer.decision.advantage, *ends(spread.advantage))),
        )
    )
    return Table("95% intervals on the terms", ("", "Estimate", "From", "To"), rows)


def _histogram(values: Floats, least_width: float) -> Boxes:
    known = values[~np.isnan(values)]
    low, high = np.quantile(known, [0.002, 0.998]) if len(known) else (0, 0)
    counts, edges = np.histogram(np.clip(known, low, high), 24, (low - least_width, high + least_width))
    return bars("", (edges[1:] + edges[:-1]) / 2, counts / len(values), 0.9 * (edges[1] - edges[0]))


def resample_charts(answer: Recommendation, spread: Uncertainty) -> tuple[Chart, Chart]:
    y = percent_axis("Resamples", 0, None)
    value: list[Mark] = [_histogram(spread.advantage, 1000), Rule("Left of this, building wins", 0)]
    return (
        Chart("Extending minus building", money_axis("", answer.study.currency), y, value),
        Chart(
            "The promise",
            percent_axis("Cases starting on time", None, None),
            y,
            [_histogram(spread.reliability, 0.005)],
        ),
    )
