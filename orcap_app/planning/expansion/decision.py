"""Extending hours against building, by net present value."""

from dataclasses import dataclass

from orcap_app.planning.expansion.years.discounting import CashFlow


@dataclass(frozen=True)
class Decision:
    """The best option that has shifts, against the best that has none.

    `extend` is None when there is no contract, and so is every figure that needs one.
    """

    build: CashFlow
    extend: CashFlow | None
    build_profit_per_shift: float
    shift_value: float
    """Today's value of one unit on every shift of the horizon."""
    doing_nothing: float | None = None
    """Its value, in a plan with an outlook. The cash flows are then level ones of the same worth."""
    sooner: int = 0
    """1 if extending meets the waiting standard sooner, and −1 if building does. That counts before any money."""
    for_the_standard: bool = False
    """Whether the better option meets that standard sooner than doing nothing."""

    @property
    def advantage(self) -> float | None:
        """Net present value of extending, less that of building."""
        return None if self.extend is None else self.extend.npv - self.build.npv

    @property
    def extends(self) -> bool:
        return self.advantage is not None and (self.sooner, self.advantage) >= (0, 0)

    @property
    def pays(self) -> bool:
        """Whether the better option beats doing nothing."""
        value = self.build.npv + max(self.advantage or 0, 0)
        return self.for_the_standard or value > (self.doing_nothing or 0) + 1e-6

    @property
    def bonus_pool(self) -> float | None:
        """What else could be paid on every shift before building wins."""
        return None if self.advantage is None or self.sooner else max(self.advantage, 0) / self.shift_value

    @property
    def years_until_building_wins(self) -> float | None:
        """None is never; zero is from the start."""
        if self.extend is None:
            return 0.0
        if self.doing_nothing is not None:
            return None if self.extends else 0.0
        dearer, richer = self.build.outlay - self.extend.outlay, self.build.yearly - self.extend.yearly
        if dearer < 0 or (dearer == 0 and richer > 0):
            return 0.0
        return CashFlow(self.build.costs, dearer, richer).years_to_recover
