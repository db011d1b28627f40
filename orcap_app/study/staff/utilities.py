"""Each category's utility: fitted to its rankings where it has any, and otherwise as typed."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import Utility
from orcap_app.planning.expansion.contract.population import Population, ceilings
from orcap_app.planning.inputs import Category, Scenario
from orcap_app.planning.sources import EVENING, KINDS, OPTIONAL_KINDS, ShiftKind
from orcap_app.progress import Progress, unwatched
from orcap_app.study.cards.shift_deck import BONUS, RELIABILITY, SHIFT_TERMS
from orcap_app.study.model import Study
from orcap_app.study.staff.never import firm_by_chance, would_never
from orcap_app.study.staff.prices import evening_of, typed_utility
from survey import fitting
from survey.camps import lower_camp
from survey.cards import Deck
from survey.diagnostics import Curvature, curvature
from survey.errors import SurveyError
from survey.estimate import Estimator, Fit, Interval
from survey.hb import Posterior
from survey.names import category_key
from survey.rankings import Response
from survey.sample import Sample, sample_of

PUBLISHED_SURGEONS, PUBLISHED_NURSES = Utility(-37.1, 83.5, 0.023), Utility(-13.1, 93.8, 0.026)
PUBLISHED = PUBLISHED_SURGEONS, PUBLISHED_NURSES, Utility(8.07, 119.6, 0.033)
"""With the paper's nurse managers."""
_MOST_LOST_BY_CHANCE = 0.5
"""A share is divided by what is left, which must stay well above zero where nearly everyone refuses."""


def stand_in(name: str) -> Utility:
    """The paper's utility for a category of this name, for a first plan before anyone has been asked."""
    is_doctor = re.search("surgeon|(?<!nurse )ana?esthe(tist|siolog)", name.casefold())
    return PUBLISHED_SURGEONS if is_doctor else PUBLISHED_NURSES


@dataclass(frozen=True, eq=False)
class Group:
    """The answers of one category. It keeps its fits, so that they are made once."""

    name: str
    responses: tuple[Response, ...]
    decks: tuple[Deck, ...]
    _fits: dict[Estimator, Fit] = field(default_factory=dict)

    @cached_property
    def sample(self) -> Sample:
        decks = {deck.id: deck for deck in self.decks}
        return sample_of([(decks[response.deck], response.ranks) for response in self.responses])

    @cached_property
    def curvatures(self) -> tuple[Curvature | None, ...]:
        """The tests of linearity, in reliability and in bonus."""
        return tuple(curvature(self.sample, term) for term in (RELIABILITY, BONUS))

    @property
    def simulated(self) -> bool:
        return any(response.source == "simulated" for response in self.responses)

    def fit(self, method: Estimator, progress: Progress = unwatched) -> Fit:
        if method not in self._fits:
            try:
                self._fits[method] = fitting.fit(self.sample, method, progress)
            except SurveyError as error:
                raise InputError(f"{self.name}: {error}") from None
        return self._fits[method]

    def span(self, name: str) -> tuple[float, float]:
        """The lowest and highest level of a numeric attribute that these people were asked about."""
        levels = [float(x) for deck in self.decks for a in deck.attributes if a.name == name for x in a.levels]
        return min(levels), max(levels)


_group = lru_cache(maxsize=128)(Group)


@lru_cache(maxsize=8)
def groups_of(responses: tuple[Response, ...], decks: tuple[Deck, ...], everyone: bool = False) -> dict[str, Group]:
    """By category key. Excluded people are left out unless `everyone` is asked for."""
    members: dict[str, list[Response]] = {}
    keys = {name: category_key(name) for name in {response.category for response in responses}}
    for response in responses:
        if everyone or not response.excluded:
            members.setdefault(keys[response.category], []).append(response)
    groups = {}
    for key, own in members.items():
        used = {response.deck for response in own}
        groups[key] = _group(own[0].category, tuple(own), tuple(deck for deck in decks if deck.id in used))
    return groups


@lru_cache(maxsize=256)
def _firm_refusers(group: Group, shift: str, today: float) -> tuple[int, ...]:
    return tuple(np.flatnonzero(would_never(group.sample, shift, today).firm).tolist())


@lru_cache(maxsize=128)
def _without(group: Group, people: tuple[int, ...]) -> Sample:
    """Everyone, if too little would be left to fit. Nearly nobody has a price then, whatever it is."""
    rest = group.sample.only(sorted(set(range(len(group.sample))) - set(people)))
    if people and len(rest):
        with suppress(SurveyError):
            rest.require_identified()
            return rest
    return group.sample


@lru_cache(maxsize=128)
def _lost_by_chance(others: Sample, shift: str, today: float) -> float:
    # People are sorted, so that the order of a file's rows cannot move the answer.
    in_order = others.only(np.lexsort(np.nan_to_num(others.ranks).T).tolist())
    return min(firm_by_chance(in_order, fitting.posterior(others), shift, today), _MOST_LOST_BY_CHANCE)


@lru_cache(maxsize=64)
def _population(group: Group, shift: str, today: float, to_utility: tuple[tuple[float, ...], ...]) -> Population:
    refusers, rows = _firm_refusers(group, shift, today), np.array(to_utility)
    others, asked, never = _without(group, refusers), len(group.sample), len(refusers)
    found = fitting.posterior(others)
    ceiling, lost = ceilings(len(found.means), asked - never, never), _lost_by_chance(others, shift, today)
    return Population(found.means @ rows.T, rows @ found.covariances @ rows.T, asked, never, ceiling, lost)


@dataclass(frozen=True)
class Surveyed:
    """A category's fit, in the contract's terms."""

    group: Group
    fit: Fit
    to_utility: Floats
    """Turns coefficients into γ, α and β, by (3, term). γ includes the further attributes as offered."""
    shift: ShiftKind
    """The kind of shift that γ is of."""
    today: float
    parts: Mapping[ShiftKind, float] = field(default_factory=dict)
    """How much people who were not asked about a kind are taken to mind it, beside the kind that they were."""
    part: float = 1
    """How many times γ counts its own shift."""

    def on(self, kind: ShiftKind) -> "Surveyed":
        """With γ of this kind of shift, or with what stands in for it where people were not asked about it."""
        shift, part = (kind, 1.0) if kind in self.fit.terms else (self.shift, self.parts.get(kind, 1.0))
        if (shift, part) == (self.shift, self.part):
            return self
        row = self.to_utility[0] + self.fit.weights(**{shift: part}) - self.fit.weights(**{self.shift: self.part})
        return replace(self, to_utility=np.array([row, *self.to_utility[1:]]), shift=shift, part=part)

    @property
    def utility(self) -> Utility:
        return Utility(*(self.to_utility @ self.fit.coefficients).tolist())

    @property
    def never(self) -> int:
        """How many would not work the shift at any price that was offered."""
        return int(would_never(self.group.sample, self.shift, self.today).never.sum())

    def posterior(self, progress: Progress = unwatched) -> Posterior:
        """Of those who have a price for this shift."""
        return fitting.posterior(_without(self.group, _firm_refusers(self.group, self.shift, self.today)), progress)

    def population(self, progress: Progress = unwatched) -> Population:
        """How γ, α and β are spread over the category. It is `hb`'s, whichever method gave the average."""
        self.posterior(progress)  # The slow part is done here, where it can be watched and cancelled.
        return _population(self.group, self.shift, self.today, tuple(map(tuple, self.to_utility)))

    @property
    def population_notes(self) -> tuple[str, ...]:
        refusals = would_never(self.group.sample, self.shift, self.today)
        doubtful = (
            "no card stood for today's shift, so whoever ranked every extra shift below every day shift is taken to "
            "have no price. More may say yes than is shown",
        )
        return self._fit_notes + doubtful * bool((refusals.firm & ~refusals.had_todays_card).any())

    @property
    def _fit_notes(self) -> tuple[str, ...]:
        found = self.posterior()
        liking, doubt = found.people @ self.to_utility[0], np.std(found.means @ self.to_utility[0])
        # Among people who hardly differ, a split is only the sampler's noise.
        if np.std(liking) < doubt or not (averse := lower_camp(liking)):
            return found.notes
        return (
            *found.notes,
            f"they seem to be in two camps, as {averse:,} of {len(liking):,} mind {self.shift.plural} far more than "
            "the rest. The share who would accept may then be off by 20 in 100, so sound them out before signing",
        )

    def price(self, kind: ShiftKind) -> Interval | None:
        """The bonus that makes up for such a shift at today's reliability. None too if no card offered one."""
        return self.fit.ratio(-self.on(kind).to_utility[0], self.to_utility[2]) if kind in self.fit.terms else None

    @property
    def ten_points(self) -> Interval | None:
        """What ten points of reliability are worth, as a bonus."""
        return self.fit.ratio(0.1 * self.to_utility[1], self.to_utility[2])

    def no_bonus_reliability(self, today: float) -> Interval | None:
        rise = self.fit.ratio(-self.to_utility[0], self.to_utility[1])
        return rise and rise.mapped(1, today)


def surveyed(study: Study, group: Group, method: Estimator, progress: Progress = unwatched) -> Surveyed:
    fit = group.fit(method, progress)
    shift = next((kind for kind in KINDS if kind in fit.terms), EVENING)
    if lacking := [term for term in (shift, RELIABILITY, BONUS) if term not in fit.terms]:
        raise InputError(
            f"{group.name}: a contract needs cards with the numeric attributes evening, reliability and bonus. "
            f"These lack {' and '.join(lacking)}."
        )
    offered = {f"{extra.name}={extra.offered}": 1.0 for extra in study.deck_plan.extras}
    rows = [{shift: 1.0, **offered}, {RELIABILITY: 1.0}, {BONUS: 1.0}]
    to_utility, today = np.array([fit.weights(**row) for row in rows]), study.scenario.hospital.current_reliability
    return Surveyed(group, fit, to_utility, shift, today, study.scenario.parts_of_an_evening)


@dataclass(frozen=True)
class CategoryUtility:
    """A category, its utility, and where that came from. `utility` is None until it has been surveyed or typed."""

    category: Category
    utility: Utility | None
    origin: str
    survey: Surveyed | None = None
    parts: Mapping[ShiftKind, float] = field(default_factory=dict)
    """As a survey's, for typed utilities."""

    @property
    def name(self) -> str:
        return self.category.name

    def was_asked_about(self, kind: ShiftKind) -> bool:
        if self.survey:
            return kind in self.survey.fit.terms
        return getattr(self.category, kind) is not None

    def on(self, kind: ShiftKind) -> "CategoryUtility":
        """With the utility of this kind of shift in the place of the evening's."""
        if self.survey:
            survey = self.survey.on(kind)
            return replace(self, utility=survey.utility, survey=survey)
        if self.utility is None:
            return self
        typed = getattr(self.category, kind)
        shift = (evening_of(self.category, self.parts) or 0) * self.parts.get(kind, 1) if typed is None else typed
        return replace(self, utility=replace(self.utility, shift=shift))


def category_utilities(study: Study, progress: Progress = unwatched) -> list[CategoryUtility]:
    groups, found = groups_of(study.responses, study.decks), []
    for index, category in enumerate(study.scenario.category):
        group = groups.get(category_key(category.name))
        if group and category.name not in study.typed_categories:
            survey = surveyed(study, group, study.estimator, progress)
            found.append(
                CategoryUtility(category, survey.utility, "simulated" if group.simulated else "surveyed", survey)
            )
        else:
            origins = {study.origin(f"scenario.category.{index}.{term}") for term in SHIFT_TERMS}
            origin = origins.pop() if len(origins) == 1 else "typed"
            utility = typed_utility(category, study.scenario)
            found.append(CategoryUtility(category, utility, origin, parts=study.scenario.parts_of_an_evening))
    return found


def scenario_in_use(study: Study) -> Scenario:
    """The scenario with the utilities that count, fitted or typed, so that it gives the same contract alone."""

    def utilities(entry: CategoryUtility) -> dict[str, float | None]:
        own = {kind: entry.on(kind).utility for kind in OPTIONAL_KINDS if entry.was_asked_about(kind)}
        shared = dict(zip(SHIFT_TERMS, astuple(entry.utility), strict=True)) if entry.utility else {}
        return (
            dict.fromkeys([*KINDS, *SHIFT_TERMS]) | shared | {kind: each and each.shift for kind, each in own.items()}
        )

    categories = (entry.category.changed(**utilities(entry)) for entry in category_utilities(study))
    return study.scenario.changed(category=tuple(categories))
