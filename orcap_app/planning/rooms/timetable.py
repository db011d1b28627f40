"""Timetables for many reliabilities at once: scheduled starts t_i and the distributions of the ends E_i."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from orcap_app.planning.arrays import Floats, falls_to


@dataclass(frozen=True)
class Timetables(ABC):
    """Arrays have a row per timetable and a column per case. Times are minutes from the first start.

    A timetable for n cases is the first n columns of a longer one.
    """

    starts: Floats
    on_time: Floats
    """The chance that the room is free at each scheduled start; 1 for the first case."""
    latest: float
    """A time by which every case has as good as certainly ended."""

    @abstractmethod
    def still_running(self, minutes: Floats) -> Floats:
        """P(E_i > minutes); `minutes` broadcasts against (timetables, cases)."""

    @abstractmethod
    def overrun(self, minutes: Floats) -> Floats:
        """G_i = E[(E_i − minutes)⁺]; `minutes` broadcasts against (timetables, cases)."""

    @cached_property
    def mean_ends(self) -> Floats:
        return self.overrun(np.zeros_like(self.starts))

    def ends_by(self, share: float) -> Floats:
        """When each case has ended on `share` of the days."""
        return falls_to(self.still_running, 1 - share, np.full_like(self.starts, self.latest))

    def last_ends_by(self, share: float) -> Floats:
        """The same for each timetable's last case alone."""
        return self.ends_by(share)[:, -1]


def delivered_reliability(on_time: Floats, load: Floats) -> Floats:
    """The share on time of the cases that follow another, each weighted by how often a room has it."""
    reached = np.cumsum(load[::-1])[::-1][2:]
    if reached.sum() < 1e-12:
        return np.ones(len(on_time)) if on_time.shape[1] < 2 else on_time[:, 1]
    return on_time[:, 1 : len(load) - 1] @ reached / reached.sum()
