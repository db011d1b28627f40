"""Which of a log's times say that they are in UTC."""

from dataclasses import dataclass

import numpy as np

from orcap_app.files.tables.zones import offset_in_heading, stamped_offsets
from orcap_app.planning.arrays import Flags, Floats

_SUMMER_TIME = 60


@dataclass(frozen=True)
class Stamps:
    """Those of one column."""

    ahead: Floats
    """Minutes ahead of UTC, by the time's own stamp or else its heading's. NaN for neither."""

    @classmethod
    def read(cls, heading: str, texts: list[str]) -> "Stamps":
        own = stamped_offsets(texts)
        return cls(np.where(np.isnan(own), offset_in_heading(heading), own))

    @property
    def present(self) -> bool:
        return not np.isnan(self.ahead).all()

    @property
    def in_utc(self) -> Flags:
        """Beside +01:00, a stamp of zero is a London winter, and so local. A missing stamp follows the others."""
        others = self.ahead[~np.isnan(self.ahead) & (self.ahead != 0)]
        if not len(others):
            return np.full(len(self.ahead), self.present)
        return (self.ahead == 0) & (others != _SUMMER_TIME).any()
