"""Everything in a study file, as one immutable value."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, Literal

from pydantic import ValidationError

from orcap_app.errors import InputError
from orcap_app.planning.inputs import (
    LONGEST_OUTLOOK_YEARS,
    Category,
    Expansion,
    Frozen,
    Hospital,
    Lengthening,
    Need,
    Outlook,
    Outsourcing,
    Rented,
    Scenario,
    ShiftHours,
    Waiting,
    with_fields,
)
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.held_out import HeldOut
from orcap_app.planning.logs.trend import Trend
from orcap_app.planning.sources import EVENING, KINDS, TIMETABLED_KINDS, WEEKDAYS, ShiftKind
from orcap_app.study.cards.shift_deck import INSTRUCTION, DeckPlan, Instruction, shift_deck
from orcap_app.study.kept_plan import Findings, KeptPlan, Origin
from orcap_app.study.offers.offer import MOST_SIGN_UPS, Offer, SignUp
from orcap_app.study.settings import Printing, Questions
from orcap_app.study.validation import cause
from survey.cards import Deck
from survey.estimate import Estimator
from survey.names import category_key
from survey.rankings import MOST_RESPONSES, Response, reverse

_USUAL_FINISH = "22:00"
_USUAL_HOURS = ShiftHours(start="08:00", latest_finish="16:00")
_USUAL_SECTIONS = {
    "longer_lists": Lengthening(minutes=120),
    "rented": Rented(cost_per_room_year=900_000),
    "outsourcing": Outsourcing(cost_per_case=2500, most_per_year=500),
}
_LEVEL_OUTLOOK = Outlook(build_months=18, room_life_years=25)


def _with(value: Any, keys: list[str], new: Any) -> Any:
    if not keys:
        return new
    if isinstance(value, tuple):
        index = int(keys[0])
        return (*value[:index], _with(value[index], keys[1:], new), *value[index + 1 :])
    return value.changed(**{keys[0]: _with(getattr(value, keys[0]), keys[1:], new)})


def _joined(kept: Category, gone: Category) -> dict[str, Any]:
    """The inputs of two categories as one. The stricter of their pay rules holds."""
    ceilings = [each.most_bonus for each in (kept, gone) if each.most_bonus is not None]
    return {
        "staff_per_room": kept.staff_per_room + gone.staff_per_room,
        "headcount": kept.headcount + gone.headcount if kept.headcount and gone.headcount else None,
        "least_bonus": {kind.value: max(kept.least_bonus.of(kind), gone.least_bonus.of(kind)) for kind in KINDS},
        "most_bonus": min(ceilings, default=None),
    }


@with_fields(Agreement | None, {kind.key("agreement"): None for kind in KINDS})
class Study(Frozen):
    """Values are addressed by dotted paths, such as `scenario.hospital.rooms` or `scenario.category.0.name`."""

    scenario: Scenario
    origins: tuple[tuple[str, Origin], ...] = ()
    """Where the scenario's figures came from. The longest path that matches applies."""
    saved: tuple[KeptPlan, ...] = ()
    """The latest is last."""
    questions: Questions = Questions()
    printing: Printing = Printing()
    held_out: HeldOut | None = None
    """From the case log, for the back-test of whichever evening is planned."""
    logged_trend: Trend | None = None
    """From the case log, to show beside the growth that is typed."""
    offers: tuple[Offer, ...] = ()
    """Those that staff have been asked about, the latest last."""
    sign_ups: tuple[SignUp, ...] = ()
    """In the order of their ids, which says nothing of who answered when."""
    estimator: Estimator = "logit"
    typed_categories: tuple[str, ...] = ()
    """Categories whose typed utilities count although they were surveyed."""
    instruction: Instruction = INSTRUCTION
    deck_plan: DeckPlan = DeckPlan()
    deck_made_for: tuple[DeckPlan, float, str] = DeckPlan(), 0.5, "$"
    draft_deck: str = ""
    """The id of the deck in use, for as long as it has not been printed, exported or shown to anyone."""
    decks: tuple[Deck, ...] = ()
    """The last one is in use."""
    responses: tuple[Response, ...] = ()

    def get(self, path: str) -> Any:
        value: Any = self
        for key in path.split("."):
            if value is not None:
                value = value[int(key)] if isinstance(value, tuple) else getattr(value, key)
        return value

    def has_place_for(self, path: str) -> bool:
        """False for an input of a section that the study lacks, such as the hours of a shift that is not permitted."""
        section = path.rpartition(".")[0]
        return not section or self.get(section) is not None

    def with_value(self, path: str, value: Any, origin: Origin = "typed") -> "Study":
        """Raises InputError with the cause alone, for showing beside the field."""
        try:
            study: Study = _with(self, path.split("."), value)
        except ValidationError as error:
            raise InputError(cause(error.errors()[0])) from None
        if path in ("questions.longest_wait_days", "questions.least_reliability"):
            # A new question asks for the best plan again.
            return study.with_value("questions.picked", None)
        if not path.startswith("scenario"):
            return study
        others = [(at, source) for at, source in self.origins if not f"{at}.".startswith(f"{path}.")]
        return study.changed(origins=(*others, (path, origin)))

    def origin(self, path: str) -> Origin:
        found = [(len(at), source) for at, source in self.origins if f"{path}.".startswith(f"{at}.")]
        return max(found)[1] if found else "typed"

    def with_row(self, path: str, row: object) -> "Study":
        """Add to a list, such as the categories, leaving the origins of its other rows as they are."""
        rows = self.get(path)
        study = self.with_value(path, (*rows, row)).changed(origins=self.origins)
        return study.changed(origins=(*self.origins, (f"{path}.{len(rows)}", "typed")))

    def without_row(self, path: str, index: int) -> "Study":
        origins = []
        for at, source in self.origins:
            row, dot, rest = at.removeprefix(f"{path}.").partition(".")
            if not at.startswith(f"{path}."):
                origins.append((at, source))
            elif int(row) != index:
                origins.append((f"{path}.{int(row) - (int(row) > index)}{dot}{rest}", source))
        rows = self.get(path)
        return self.with_value(path, rows[:index] + rows[index + 1 :]).changed(origins=tuple(origins))

    @property
    def currency(self) -> str:
        return self.scenario.hospital.currency

    @property
    def agreements(self) -> dict[ShiftKind, Agreement]:
        return {kind: agreed for kind in KINDS if (agreed := self.get(kind.key("agreement")))}

    @property
    def permitted_kinds(self) -> tuple[ShiftKind, ...]:
        """Never none, so that a page or a table always has a kind to be about."""
        return self.scenario.kinds or (EVENING,)

    @property
    def has_optional_kinds(self) -> bool:
        """Whether it permits, or has agreed, any shift but the evening."""
        return any(kind != EVENING for kind in (*self.scenario.kinds, *self.agreements))

    @property
    def deck(self) -> Deck:
        return self.decks[-1]

    @property
    def planned_deck(self) -> Deck:
        return shift_deck(*self._deck_inputs)

    @property
    def deck_is_outdated(self) -> bool:
        """Whether the plan, today's reliability or the currency has changed since the deck in use was made."""
        return self.deck_made_for != self._deck_inputs

    @property
    def _deck_inputs(self) -> tuple[DeckPlan, float, str]:
        """The level that the contract offers is on no card, so it is left out."""
        extras = tuple(extra.changed(offered=extra.levels[0]) for extra in self.deck_plan.extras)
        return (
            self.deck_plan.changed(extras=extras),
            round(self.scenario.hospital.current_reliability, 2),
            self.currency,
        )

    @property
    def deck_is_draft(self) -> bool:
        """Whether nobody can have seen the deck in use, so that it may change without harm."""
        return self.draft_deck == self.deck.id and all(response.deck != self.deck.id for response in self.responses)

    def with_planned_deck(self) -> "Study":
        """Put the deck that follows from the settings in use. A draft that it replaces is dropped."""
        deck, kept = self.planned_deck, self.decks[:-1] if self.decks and self.deck_is_draft else self.decks
        seen = any(old.id == deck.id for old in kept)
        return self.changed(decks=kept, draft_deck="" if seen else deck.id).with_deck(deck)

    def with_deck_issued(self, deck: Deck) -> "Study":
        """People may now have this deck, so it stays. It takes the place of a draft."""
        if self.deck_is_draft and deck.id != self.deck.id and all(old.id != deck.id for old in self.decks):
            return self.changed(decks=(*self.decks[:-1], deck), draft_deck="")
        others = () if any(old.id == deck.id for old in self.decks) else (deck,)
        return self.changed(
            decks=(*others, *self.decks), draft_deck="" if deck.id == self.draft_deck else self.draft_deck
        )

    def with_deck(self, deck: Deck) -> "Study":
        """Put a deck in use. Earlier decks stay, because answers to them may still come in."""
        earlier = tuple(old for old in self.decks if old.id != deck.id)
        return self.changed(decks=(*earlier, deck), deck_made_for=self._deck_inputs)

    def with_deck_plan_dropped(self) -> "Study":
        """Keep the deck in use, and take back the changes to its plan."""
        offered = {(extra.name, extra.levels): extra for extra in self.deck_plan.extras}
        plan = self.deck_made_for[0]
        extras = tuple(offered.get((extra.name, extra.levels), extra) for extra in plan.extras)
        return self.changed(deck_plan=plan.changed(extras=extras)).with_deck(self.deck)

    def with_responses(self, responses: Iterable[Response], decks: Iterable[Deck] = ()) -> "Study":
        """Add those that are not here yet. A category that is new gets no staff, and so no say, until set."""
        study, known = self, {response.id for response in self.responses}
        names = {category_key(category.name): category.name for category in self.scenario.category}
        added = []
        for response in responses:
            if response.id not in known:
                known.add(response.id)
                if (key := category_key(response.category)) not in names:
                    study = study.with_row("scenario.category", {"name": response.category, "staff_per_room": 0})
                    names[key] = response.category
                added.append(replace(response, category=names[key]))
        if len(known) > MOST_RESPONSES:
            raise InputError(f"That would make {len(known):,} respondents; the limit is {MOST_RESPONSES:,}.")
        needed = {response.deck for response in added} - {deck.id for deck in self.decks}
        new_decks = tuple(deck for deck in decks if deck.id in needed)
        return study.changed(responses=(*self.responses, *added), decks=(*new_decks, *self.decks))

    def with_offer(self, offer: Offer) -> "Study":
        """Staff may now have seen it, so it stays."""
        return (
            self if any(known.id == offer.id for known in self.offers) else self.changed(offers=(*self.offers, offer))
        )

    def with_sign_ups(self, sign_ups: Iterable[SignUp], offers: Iterable[Offer] = ()) -> "Study":
        """Add these, and the offers that they answer. A person's later answer takes the place of their earlier."""
        names = {category_key(category.name): category.name for category in self.scenario.category}
        known = {each.id: each for each in self.sign_ups}
        for each in sign_ups:
            if each.id not in known or each.revision >= known[each.id].revision:
                known[each.id] = each.changed(category=names.get(category_key(each.category), each.category))
        if len(known) > MOST_SIGN_UPS:
            raise InputError(f"That would make {len(known):,} answers to offers; the limit is {MOST_SIGN_UPS:,}.")
        study, answered = self, {each.offer for each in known.values()}
        for offer in offers:
            study = study.with_offer(offer) if offer.id in answered else study
        return study.changed(sign_ups=tuple(known[key] for key in sorted(known)))

    def _with_sign_ups_moved(self, old: str, new: str) -> "Study":
        key = category_key(old)
        moved = (each.changed(category=new) if category_key(each.category) == key else each for each in self.sign_ups)
        return self.changed(sign_ups=tuple(moved))

    def with_excluded(self, ids: set[str], excluded: bool) -> "Study":
        return self._with_each(ids, lambda response: replace(response, excluded=excluded))

    def _with_each(self, ids: set[str], change: Callable[[Response], Response]) -> "Study":
        return self.changed(responses=tuple(change(r) if r.id in ids else r for r in self.responses))

    def with_flipped(self, ids: set[str]) -> "Study":
        return self._with_each(ids, lambda response: replace(response, ranks=reverse(response.ranks)))

    def with_category_of(self, ids: set[str], name: str) -> "Study":
        return self._with_each(ids, lambda response: replace(response, category=name))

    def with_categories_merged(self, gone: str, kept: str) -> "Study":
        """Its people join the other, and so do its places in a room, its headcount and its pay rules, if it has any."""
        key = category_key(gone)
        study = self.with_category_of({r.id for r in self.responses if category_key(r.category) == key}, kept)
        study = study._with_sign_ups_moved(gone, kept)
        rows = {category_key(category.name): (at, category) for at, category in enumerate(self.scenario.category)}
        if key not in rows or key == category_key(kept):
            return study
        (at, old), (into, other) = rows[key], rows[category_key(kept)]
        if old.staff_per_room:
            for name, value in _joined(other, old).items():
                study = study.with_value(f"scenario.category.{into}.{name}", value)
        study = study.without_row("scenario.category", at)
        for kind in KINDS:
            study = study.with_fixed_bonus(old.name, None, kind)
        return study.changed(typed_categories=tuple(name for name in self.typed_categories if name != old.name))

    def with_category_name(self, index: int, name: str) -> "Study":
        """Rename a category, and everything that refers to it."""
        study = self.with_value(f"scenario.category.{index}.name", name)
        old, new = self.scenario.category[index].name, study.scenario.category[index].name
        key = category_key(old)
        fixed = {
            kind.key("bonuses"): [(new if who == old else who, paid) for who, paid in self.fixed_bonuses(kind).items()]
            for kind in KINDS
        }
        agreed = {
            kind.key("agreement"): terms.changed(
                bonuses=[(new if who == old else who, paid) for who, paid in terms.bonuses]
            )
            for kind, terms in self.agreements.items()
        }
        return study._with_sign_ups_moved(old, new).changed(
            **agreed,
            offers=tuple(offer.with_category_renamed(old, new) for offer in self.offers),
            responses=tuple(replace(r, category=new) if category_key(r.category) == key else r for r in self.responses),
            typed_categories=tuple(new if who == old else who for who in self.typed_categories),
            questions=self.questions.changed(**fixed),
        )

    def fixed_bonuses(self, kind: ShiftKind = EVENING) -> dict[str, float]:
        return dict(getattr(self.questions, kind.key("bonuses")))

    def with_fixed_bonus(self, name: str, amount: float | None, kind: ShiftKind = EVENING) -> "Study":
        others = tuple(pair for pair in self.fixed_bonuses(kind).items() if pair[0] != name)
        return self.with_value(
            f"questions.{kind.key('bonuses')}", others if amount is None else (*others, (name, amount))
        )

    def promise(self, kind: ShiftKind) -> float | None:
        """The reliability that has been negotiated, if any has."""
        return getattr(self.questions, kind.key("reliability")) if kind in TIMETABLED_KINDS else None

    def with_promise(self, reliability: float | None, kind: ShiftKind = EVENING) -> "Study":
        if kind not in TIMETABLED_KINDS:
            raise InputError(f"{kind.label} keep today's on-time starts, so no other promise can be priced for them.")
        return self.with_value(f"questions.{kind.key('reliability')}", reliability)

    def with_plan(self) -> "Study":
        """A typed evening's demand as the need of a plan. Its terms were for that evening, so they are dropped."""
        need = Need(extra_cases_per_day=self.scenario.extra_cases, latest_finish=_USUAL_FINISH)
        study = self.with_value("scenario.need", need, "example").with_open_terms()
        demand = "scenario.need.extra_cases_per_day", self.origin("scenario.expansion.arrivals_per_day")
        return study.changed(origins=(*study.origins, demand))

    @property
    def outlook_horizon(self) -> int:
        """The nearest horizon that an outlook can have, which is planned year by year."""
        return max(round(min(self.scenario.expansion.horizon_years, LONGEST_OUTLOOK_YEARS)), 1)

    def with_outlook(self) -> "Study":
        """No growth and no waiting list until they are typed. The extra cases stay, as a step."""
        study = self if self.scenario.need else self.with_plan()
        if self.outlook_horizon != self.scenario.expansion.horizon_years:
            study = study.with_value("scenario.expansion.horizon_years", self.outlook_horizon, "example")
        return study.with_value("scenario.outlook", _LEVEL_OUTLOOK, "example").with_value("questions.built_rooms", None)

    def with_evenings(self, days: tuple[str, ...] | None) -> "Study":
        """An evening needs a latest finish, so a study that has none gets an example."""
        study = self
        if days != () and self.get("scenario.need.latest_finish") is None:
            study = self.with_value("scenario.need.latest_finish", _USUAL_FINISH, "example")
        return study.with_value("scenario.need.evenings", days)

    def with_weekdays(self, days: tuple[str, ...]) -> "Study":
        """Evenings on every weekday stay so, and any other evening goes with its day. Dark lists stay as many."""
        scenario, path = self.scenario, "scenario.hospital.weekdays"
        hospital, need = scenario.hospital, scenario.need
        dark = hospital.room_days - hospital.todays_lists
        lists = hospital.lists_a_week and max(hospital.rooms * len(days) - dark, 1)
        changes: dict[str, Any] = {"hospital": dict(hospital) | {"weekdays": days, "lists_a_week": lists}}
        if need and need.evenings:
            every_one = set(need.evenings) == set(hospital.weekdays)
            changes["need"] = need.changed(
                evenings=days if every_one else [day for day in need.evenings if day in days]
            )
        study = self.with_value("scenario", dict(scenario) | changes).changed(origins=self.origins)
        return study.with_value(path, days)

    def with_section(self, permitted: bool, section: str, earlier: Iterable["Study"] = ()) -> "Study":
        """Permit a source of capacity, or take it away. It comes back as it last was, or else as an example."""
        path = f"scenario.{section}"
        if not permitted:
            return self.with_value(path, None)
        if (last := next((study for study in earlier if study.get(path)), None)) is None:
            return self.with_value(path, _USUAL_SECTIONS.get(section, _USUAL_HOURS), "example")
        study = self.with_value(path, last.get(path), last.origin(path))
        return study.changed(origins=(*study.origins, *(own for own in last.origins if own[0].startswith(f"{path}."))))

    def with_waiting(self, patients: float | None, earlier: Iterable["Study"] = ()) -> "Study":
        """A list takes the place of a backlog, and of sending cases away. Its standard comes back as it last was."""
        path = "scenario.waiting"
        if patients is None:
            return self.with_value(path, None)
        study = self
        if self.scenario.waiting is None:
            outlook = self.scenario.future.changed(backlog_cases=0, lost_per_case=None)
            study = self.with_value("scenario.outlook", outlook).changed(origins=self.origins)
            last = next((each.scenario.waiting for each in earlier if each.scenario.waiting), None)
            stated = last.changed(by_year=min(last.by_year, self.outlook_horizon)) if last else Waiting(patients=0)
            study = study.with_value(path, stated, "typed" if last else "example")
        return study.with_value(f"{path}.patients", patients)

    def with_day_hours(self, key: Literal["day_start", "day_end"], clock: str | None) -> "Study":
        """A stated use of the lists' hours keeps its minutes, since other hours bring no other cases."""
        study, use = self.with_value(f"scenario.hospital.{key}", clock), self.scenario.hospital.day_use
        before, after = self.scenario.day_minutes, study.scenario.day_minutes
        if use is None or before == after or min(before, after) <= 0:
            return study
        return study.with_value("scenario.hospital.day_use", min(max(round(use * before / after, 3), 0.01), 1))

    def with_day_end(self, clock: str | None) -> "Study":
        """An evening that may start as the day lists end goes on doing so."""
        study = self.with_day_hours("day_end", clock)
        if clock and self.scenario.expansion.evening_start == self.scenario.hospital.day_end:
            return study.with_value("scenario.expansion.evening_start", clock)
        return study

    def with_open_terms(self) -> "Study":
        negotiated = [*(kind.key("reliability") for kind in TIMETABLED_KINDS), *(kind.key("bonuses") for kind in KINDS)]
        fixed = *negotiated, "course", "built_rooms", "evening_rooms", "evening_cases_per_room"
        return self.changed(
            questions=self.questions.changed(**{key: Questions.model_fields[key].default for key in fixed})
        )

    def as_kept(self, name: str, findings: Findings | None) -> KeptPlan:
        return KeptPlan(
            name=name, scenario=self.scenario, origins=self.origins, questions=self.questions, findings=findings
        )

    def with_plan_kept(self, plan: KeptPlan) -> "Study":
        """No plan takes another's place: a name that is in use gets a number, unless it is this very plan."""
        in_use, name, number = {each.name: each for each in self.saved}, plan.name, 1
        while name in in_use:
            if in_use[name] == plan.changed(name=name):
                return self
            number += 1
            name = f"{plan.name[:74]} ({number})"
        return self.changed(saved=(*self.saved, plan.changed(name=name)))

    def with_inputs_of(self, plan: KeptPlan) -> "Study":
        return self.changed(scenario=plan.scenario, origins=plan.origins, questions=plan.questions or self.questions)


def study_of(scenario: Scenario, origin: Origin) -> Study:
    return Study(scenario=scenario, origins=(("scenario", origin),)).with_planned_deck()


STARTER = Scenario(
    hospital=Hospital(
        rooms=12,
        cases_per_room=4,
        arrivals_per_day=43,
        case_mean_minutes=115,
        case_sd_minutes=45,
        first_start_mean_minutes=10,
        first_start_sd_minutes=8,
        margin_per_case=2500,
        regular_cost_per_hour=300,
        overtime_premium_per_hour=150,
        current_reliability=0.5,
        day_end="15:30",
        day_lists="hours",
    ),
    expansion=Expansion(
        rooms=2, cases_per_room=3, arrivals_per_day=5, build_cost_per_room=3_000_000, cost_of_capital=0.07
    ),
    need=Need(evenings=WEEKDAYS, latest_finish="20:30", handover="any", slot_minutes=5, bonus_step=10),
    outlook=_LEVEL_OUTLOOK.changed(growth_per_year=0.03),
    category=(
        Category(name="Surgeons", staff_per_room=1),
        Category(name="Nurses", staff_per_room=4),
        Category(name="Anaesthetists", staff_per_room=1),
    ),
)


def new_study() -> Study:
    """Example figures to type over, and no utilities."""
    return study_of(STARTER, "example")
