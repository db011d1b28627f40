"""A category's typed utilities as amounts of money, which is how people can state them."""

from collections.abc import Mapping

from orcap_app.planning.expansion.contract.parties import Utility
from orcap_app.planning.inputs import Category, Scenario
from orcap_app.planning.sources import KINDS, LONGER_LIST, ShiftKind
from orcap_app.study.model import Study

_UTILITY_PER_UNIT: dict[str, float] = {**dict.fromkeys(KINDS, -1), "reliability": 10}
"""When a unit of money has a utility of 1. A shift's price makes up for it, and reliability is priced by ten points."""


def _utility_of_money(category: Category) -> float | None:
    return category.bonus if category.bonus and Utility(0, 0, category.bonus).values_money else None


def price(category: Category, term: str) -> float | None:
    """None if it has not been typed, or if money does not move this category."""
    utility, of_money = getattr(category, term), _utility_of_money(category)
    if utility is None or of_money is None:
        return None
    return utility / of_money / _UTILITY_PER_UNIT[term] or 0.0


def evening_of(category: Category, parts: Mapping[ShiftKind, float]) -> float | None:
    """The evening's utility as typed, or else as it follows from the first shift that has one."""
    typed = (utility / parts.get(kind, 1) for kind in KINDS if (utility := getattr(category, kind)) is not None)
    return next(typed, None)


def typed_utility(category: Category, scenario: Scenario) -> Utility | None:
    """It takes the price of any one shift. Punctuality is needed too, unless no shift could promise more of it."""
    evening = evening_of(category, scenario.parts_of_an_evening)
    reliability = category.reliability
    if reliability is None and scenario.kinds == (LONGER_LIST,):
        reliability = 0.0
    if evening is None or reliability is None or category.bonus is None:
        return None
    return Utility(evening, reliability, category.bonus)


def price_of_a_shift(utility: Utility | None) -> float | None:
    """The bonus that makes it as good as a day shift. None if there are no views, or money does not move them."""
    return -utility.shift / utility.bonus or 0.0 if utility and utility.values_money else None


def worth_of_punctuality(utility: Utility | None) -> float | None:
    """Of 10 more cases in 100 starting on time, as a bonus."""
    return utility.reliability / utility.bonus / 10 if utility and utility.values_money else None


def has_no_prices(category: Category) -> bool:
    """Whether it has typed utilities that cannot be put in money."""
    return _utility_of_money(category) is None and any(
        getattr(category, term) is not None for term in _UTILITY_PER_UNIT
    )


def with_price(study: Study, index: int, term: str, amount: float | None) -> Study:
    """The category's other prices stay as they are. Utilities that had no price are dropped."""
    category, path = study.scenario.category[index], f"scenario.category.{index}"
    prices = {each: price(category, each) for each in _UTILITY_PER_UNIT} | {term: amount}
    for each, own in prices.items():
        utility = None if own is None else own * _UTILITY_PER_UNIT[each]
        origin = "typed" if each == term or own is None else study.origin(f"{path}.{each}")
        study = study.with_value(f"{path}.{each}", utility, origin)
    return study.with_value(f"{path}.bonus", 1 if any(own is not None for own in prices.values()) else None)
