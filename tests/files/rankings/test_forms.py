"""A deck's text goes into an online form, and comes back in the form's export. The rankings are simulated."""

from dataclasses import replace

import numpy as np
import pytest

from orcap_app.errors import InputError
from orcap_app.exhibits.survey.online_form import form_texts
from orcap_app.files.examples import example
from orcap_app.study.cards.shift_deck import DeckPlan, Extra, shift_deck
from tests.files.rankings.made_up import LETTERED, NUMBERED, RANKS, ranks

STUDY = example("paper")
EXTRAS = tuple(Extra(name=name, levels=("No", "Yes"), offered="No") for name in ("Own team", "Parking; free"))
DECKS = {
    "plain": shift_deck(DeckPlan(), 0.5, "$"),
    "every kind": shift_deck(
        DeckPlan(saturday=True, longer_list=True, day_shift="kept", shifts_a_week=1, evening_hours="17:00–21:00"),
        0.55,
        "£",
    ),
    "further attributes": shift_deck(DeckPlan(extras=EXTRAS, size=16, evening_wording="Late = best paid"), 0.5, "€"),
    "numbered": NUMBERED,
}
MICROSOFT = "ID", "Start time", "Completion time", "Email", "Name", "Last modified time"
LIKELY = "Very unlikely", "Somewhat unlikely", "Neither likely nor unlikely", "Somewhat likely", "Very likely"
WORDINGS = [
    f"{'Evening' if evening else 'Day'}, {share:.0%} on time, {f'${bonus:,.0f}' if bonus else 'no'} bonus"
    for evening, share, bonus in (card.levels for card in LETTERED.cards)
]


def microsoft(person):
    return person + 1, "3/4/25 9:00:00", "3/4/25 9:10:00", "anonymous", "", ""


def in_one_cell(options, own):
    return "".join(f"{options[card]};" for card in np.argsort(own))


@pytest.fixture(params=DECKS)
def form(request):
    """The deck, the form's texts, its options in the deck's order, and six people's ranks."""
    deck, random = DECKS[request.param], np.random.default_rng(0)
    texts = form_texts(STUDY, deck)
    lines = {line.partition(")")[0]: line for line in texts["The cards"].splitlines()}
    people = [tuple(int(rank) + 1 for rank in random.permutation(len(deck.cards))) for _ in range(6)]
    return deck, texts, [lines[label] for label in deck.labels], people


def test_the_way_back_from_a_microsoft_ranking(read, form):
    deck, texts, options, people = form
    head = (*MICROSOFT, texts["First question"], texts["Second question"])
    found = read(head, [(*microsoft(at), "Nurses", in_one_cell(options, own)) for at, own in enumerate(people)], deck)
    assert (ranks(found), found.reading.warnings) == (people, [])
    assert {response.category for response in found.responses} == {"Nurses"}


def test_the_way_back_from_a_google_grid(read, form):
    deck, texts, options, people = form
    head = ("Timestamp", texts["First question"], *(f"{texts['Second question']} [{each}]" for each in options[::-1]))
    found = read(head, [("2025/03/04 9:00:00", "Nurses", *own[::-1]) for own in people], deck)
    assert (ranks(found), found.reading.warnings) == (people, [])


def test_the_way_back_from_a_microsoft_likert(read, form):
    deck, _, options, people = form
    rows = [
        (*microsoft(at), *(LIKELY[-1 - (rank > 1) - 3 * (rank > 2)] for rank in own)) for at, own in enumerate(people)
    ]
    found = read((*MICROSOFT, *options), rows, deck)
    assert (ranks(found), found.reading.warnings) == ([tuple(min(rank, 3) for rank in own) for own in people], [])


@pytest.mark.parametrize("deck", [LETTERED, NUMBERED], ids=["lettered", "numbered"])
@pytest.mark.parametrize(
    "pattern",
    [
        *(f"{{0}}{mark}{{1}}" for mark in (": ", " ", ". ", " - ", "-", " = ", " | ", " > ", ", ", "\t")),
        *("{1}", "({0}) {1}", "[Option {0}] {1}", "{1} (card {0})"),
    ],
)
def test_an_option_is_known_whatever_stands_between_its_label_and_its_wording(read, deck, pattern):
    options = [pattern.format(label, wording) for label, wording in zip(deck.labels, WORDINGS, strict=True)]
    for head, rows in (
        (["Rank these 8 shifts, best at the top"], [[in_one_cell(options, own)] for own in RANKS]),
        ([f"Rank these [{option}]" for option in options], RANKS),
        ([f"{at + 2}. {option}" for at, option in enumerate(options)], RANKS),
    ):
        found = read(("ID", "1. Years in post", *head), [(at, 1 + at, *row) for at, row in enumerate(rows)], deck)
        assert (ranks(found), found.reading.warnings) == (RANKS, []), head


def test_the_wording_beats_a_label_and_another_deck_is_pointed_out(read):
    relabelled = [f"{label}: {wording}" for label, wording in zip("HGFEDCBA", WORDINGS, strict=True)]
    assert ranks(read(["ID", "Rank"], [(at, in_one_cell(relabelled, own)) for at, own in enumerate(RANKS)])) == RANKS
    other = [option.replace("$600", "$750").replace("$1,200", "$1,500") for option in relabelled]
    for head, rows in (([f"Rank [{each}]" for each in other], RANKS), (["Rank"], [[in_one_cell(other, RANKS[0])]])):
        with pytest.raises(InputError, match="made from another deck"):
            read(head, rows)


@pytest.mark.parametrize("currency", ["£", "$", "CHF", "kr"])
@pytest.mark.parametrize("other", [{"bonuses": (0, 150, 2500)}, {"reliabilities": (0.5, 0.6, 0.8)}], ids=str)
def test_a_form_with_this_decks_labels_and_other_figures_is_not_priced_as_this_deck(read, currency, other):
    deck, edited = (shift_deck(DeckPlan(**levels), 0.5, currency) for levels in ({}, other))
    same_cards = replace(
        deck,
        attributes=tuple(
            replace(own, wording=new.wording) for own, new in zip(deck.attributes, edited.attributes, strict=True)
        ),
    )
    options = form_texts(STUDY, same_cards)["The cards"].splitlines()
    for head, row in ((["Rank"], [";".join(options)]), ([f"Rank [{each}]" for each in options], range(1, 13))):
        with pytest.raises(InputError, match="made from another deck"):
            read(head, [row], deck)


def test_an_option_may_leave_out_a_level_and_have_other_numbers(read):
    options = [
        f"{label}: {wording.rpartition(', ')[0]}, 240 minutes"
        for label, wording in zip(LETTERED.labels, WORDINGS, strict=True)
    ]
    found = read(["ID", "Rank"], [(at, in_one_cell(options, own)) for at, own in enumerate(RANKS)])
    assert (ranks(found), found.reading.warnings) == (RANKS, [])


def test_a_question_may_describe_todays_shift(read):
    found = read([f"Today is {WORDINGS[0]}. Rank these [{label}]" for label in LETTERED.labels], RANKS)
    assert (ranks(found), found.reading.warnings) == (RANKS, [])


@pytest.mark.parametrize(
    "scale",
    [
        ("Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"),
        ("Not at all likely", "Slightly likely", "Moderately likely", "Very likely", "Extremely likely"),
        ("Definitely not", "Probably not", "Might or might not", "Probably yes", "Definitely yes"),
        ("Very poor", "Poor", "Fair", "Good", "Very good", "Excellent"),
        ("Unacceptable", "not very attractive", "Somewhat attractive", "VERY ATTRACTIVE"),
    ],
)
def test_scales_in_words(read, scale):
    answers = [*scale, "Don't know", *[""] * (7 - len(scale))]
    head, rows = [f"Card {label}" for label in LETTERED.labels], [answers] * 3
    assert ranks(read(head, rows))[0][: len(scale)] == tuple(range(len(scale), 0, -1))
    assert ranks(read(head, rows, cells="ranks"))[0][: len(scale)] == tuple(range(1, len(scale) + 1))


@pytest.mark.parametrize("scale", [("Huono", "Hyvä"), ("Very likely", "Highly likely")])
def test_words_whose_order_is_not_known_are_named(read, scale):
    with pytest.raises(InputError, match=f"are words, not numbers.*“{scale[0]}”"):
        read([f"Card {label}" for label in LETTERED.labels], [scale * 4] * 3)


def test_numbers_that_go_on_beyond_the_deck_are_pointed_out(read):
    head = ["1. Years in post", *(f"{at + 2}. Vuoro {chr(75 + at)}" for at in range(8))]
    found = read(head, [(4, *own) for own in RANKS], NUMBERED, highest_is_best=True)
    assert "If they number the questions" in found.reading.warnings[0]


@pytest.mark.parametrize(
    ("question", "answers", "categories"),
    [
        ("Is the role of coordinator needed?", ("Yes", "No"), {"All"}),
        ("My job is well paid", ("Agree", "Strongly disagree"), {"All"}),
        ("Are you a surgeon?", ("Yes", "No"), {"Yes", "No"}),
    ],
)
def test_an_opinion_is_no_category_unless_it_is_stated(read, question, answers, categories):
    head, rows = (question, *LETTERED.labels), [(answers[at % 2], *own) for at, own in enumerate(RANKS)]
    assert {response.category for response in read(head, rows).responses} == categories
    assert {each.category for each in read(head, rows, columns={"category": question}).responses} == set(answers)


@pytest.mark.parametrize(
    "scale",
    [("Very unlikely", "Likely", "Very likely", "Tempted"), ("Gern", "Ungern", "Nie", "Ok")],
    ids=["one", "most"],
)
def test_an_unknown_word_that_people_share_stops_the_reading_and_drops_nobody(read, scale):
    rows = [(*scale[at % 4 :], *scale, *scale[: at % 4]) for at in range(6)]
    with pytest.raises(InputError, match=f"are words, not numbers.*“{scale[-1 if 'Likely' in scale else 0]}”"):
        read([f"How likely? [{wording}]" for wording in WORDINGS], rows)


def test_a_column_that_may_be_the_category_is_named(read):
    head, rows = ("Tiimi", *LETTERED.labels), [(("Red", "Blue")[at % 2], *own) for at, own in enumerate(RANKS)]
    (warning,) = read(head, rows).reading.warnings
    assert "everyone is taken as one group. If “Tiimi”" in warning
    assert read(head, rows, columns={"category": ""}).reading.warnings == []


def test_options_in_the_facilitators_own_words_are_offered_for_matching(read):
    options = "Dawn", "Noon", "Dusk", "Late", "Long", "Short", "Calm", "Busy"
    found = read(("ID", "Which suits you?"), [(at, in_one_cell(options, own)) for at, own in enumerate(RANKS)])
    assert set(found.unknown_cards) == set(options) and "is not a card of this deck" in found.rejected[0].reason


def test_a_rating_may_stand_before_the_label(read):
    rows = [[10 * (9 - rank) for rank in own] for own in RANKS]
    assert ranks(read([f"Rating {label}" for label in LETTERED.labels], rows)) == RANKS


def test_rankings_that_were_handed_in_as_shown_are_pointed_out(read, form):
    deck, texts, options, people = form
    as_shown = texts["The cards"].replace("\n", ";")
    cells = [*(in_one_cell(options, own) for own in people), as_shown, as_shown]
    (warning,) = read(("ID", "Rank"), list(enumerate(cells)), deck).reading.warnings
    assert warning.startswith("2 people left the cards in the order") and warning.endswith("row 8 and 9.")
