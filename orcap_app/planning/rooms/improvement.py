"""What process improvement is worth (section 6.2): money, reliability, or some of each."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from orcap_app.planning.arrays import boundary
from orcap_app.planning.inputs import Frozen, Hospital, Share
from orcap_app.planning.rooms.profit_curve import ComputedCurve, ProfitCurve

Cut = Annotated[float, Field(ge=-0.5, le=1)]


class Improvement(Frozen):
    """Cuts are shares of today's figure, but for `minutes_off`. A negative one is a change for the worse."""

    minutes_off: Annotated[float, Field(ge=-240, le=240)] = 0
    mean_cut: Annotated[float, Field(ge=-0.5, le=0.5)] = 0
    """Older studies state shorter cases in this way."""
    spread_cut: Cut = 0.25
    first_start_cut: Cut = 0
    share_to_reliability: Share = 0.5

    def minutes_saved(self, hospital: Hospital) -> float:
        return self.minutes_off + hospital.case_mean_minutes * self.mean_cut

    def applied_to(self, hospital: Hospital) -> Hospital:
        late = hospital.first_start_mean_minutes
        return hospital.changed(
            case_mean_minutes=min(max(hospital.case_mean_minutes - self.minutes_saved(hospital), 1), 1440),
            case_sd_minutes=min(hospital.case_sd_minutes * (1 - self.spread_cut), 1440),
            first_start_mean_minutes=min(late - max(late, 0) * self.first_start_cut, 240),
            first_start_sd_minutes=min(hospital.first_start_sd_minutes * (1 - self.first_start_cut), 240),
        )


@dataclass(frozen=True)
class Gain:
    hospital: Hospital
    before: ProfitCurve
    after: ProfitCurve

    def money_a_year(self, reliability: float) -> float:
        """Profit above today's when the improved hospital runs at this reliability."""
        now = self.before.at(self.hospital.current_reliability)
        return (self.after.at(reliability) - now) * self.hospital.working_days_per_year

    def reliability_for(self, share: float) -> float:
        """The reliability bought with this share of the gain. A share of 1 keeps today's profit."""
        kept = (1 - share) * self.money_a_year(self.hospital.current_reliability) - 1e-6
        if self.money_a_year(self.after.highest) >= kept:
            return self.after.highest
        return boundary(lambda at: self.money_a_year(at) >= kept, self.after.highest, self.after.lowest)


def gain(hospital: Hospital, improvement: Improvement) -> Gain:
    return Gain(hospital, ComputedCurve(hospital), ComputedCurve(improvement.applied_to(hospital)))
