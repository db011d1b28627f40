"""A deck as text for Microsoft Forms or Google Forms, whose exports can then be imported."""

from orcap_app.exhibits.survey.deck import full_instruction
from orcap_app.exhibits.survey.export import card_in_words
from orcap_app.study.model import Study
from survey.cards import Card, Deck


def card_as_option(deck: Deck, card: Card) -> str:
    """Microsoft Forms parts a ranking's options by semicolons, so none may have one."""
    return f"{card.label}) {card_in_words(deck, card)}".replace(";", ",")


def form_texts(study: Study, deck: Deck) -> dict[str, str]:
    """By what each is pasted as. The cards are in no order, as on paper."""
    return {
        "Description": full_instruction(study),
        "First question": "What is your role?",
        "Its options": "\n".join(category.name for category in study.scenario.category),
        "Second question": "Rank these shifts. Number 1 is the one that you would prefer to work.",
        "The cards": "\n".join(card_as_option(deck, card) for card in deck.shuffled),
    }


def form_steps(deck: Deck) -> list[str]:
    return [
        "Make a form that records no names. Its first question is a choice, and its second has the cards.",
        "In Microsoft Forms, make the second a Ranking, and paste the cards into its first option. If it will not "
        f"take {len(deck.cards)}, use a Likert from “Very unlikely” to “Very likely”, and ask “How likely are you to "
        "volunteer for each shift?” A ranking tells more.",
        "In Google Forms, make it a multiple-choice grid with the cards as rows and the numbers 1 to "
        f"{len(deck.cards)} as columns. Limit it to one response per column.",
        "If the form can shuffle the cards for each person, turn that on.",
        "Afterwards, save the responses as an Excel or CSV file, and use “Import a file…” under Collect.",
    ]
