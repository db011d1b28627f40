"""The `paper` timetable of section 5: two moments carried forward, every end time taken as normal."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from orcap_app.planning.arrays import Floats, normal_density
from orcap_app.planning.inputs import Hospital
from orcap_app.planning.rooms.timetable import Timetables


@dataclass(frozen=True)
class _NormalEnds(Timetables):
    means: Floats
    spreads: Floats

    def still_running(self, minutes: Floats) -> Floats:
        return ndtr((self.means - minutes) / self.spreads)

    def overrun(self, minutes: Floats) -> Floats:
        z = (self.means - minutes) / self.spreads
        return self.spreads * (z * ndtr(z) + normal_density(z))

    @cached_property
    def mean_ends(self) -> Floats:
        return self.means


def paper_timetables(hospital: Hospital, reliabilities: Floats, cases: int) -> Timetables:
    z = ndtri(reliabilities)
    # Mean and variance of max(Z, z) for a standard normal Z.
    lift = z * reliabilities + normal_density(z)
    kept = z * z * reliabilities + (1 - reliabilities) + z * normal_density(z) - lift**2
    starts, means, spreads = np.zeros((3, len(z), cases))
    mean = np.full(len(z), float(hospital.first_start_mean_minutes))
    variance = np.full(len(z), float(hospital.first_start_sd_minutes) ** 2)
    for case in range(cases):
        if case:
            starts[:, case] = means[:, case - 1] + z * spreads[:, case - 1]
            mean = means[:, case - 1] + lift * spreads[:, case - 1]
            variance = kept * spreads[:, case - 1] ** 2
        means[:, case] = mean + hospital.case_mean_minutes
        spreads[:, case] = np.sqrt(np.maximum(variance + hospital.case_sd_minutes**2, 1e-12))
    on_time = np.where(np.arange(cases) == 0, 1.0, reliabilities[:, None])
    return _NormalEnds(starts, on_time, max(1.0, float((means + 7 * spreads).max())), means, spreads)
