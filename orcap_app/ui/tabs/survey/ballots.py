"""Either kind of ballot, and its answers, as the open study takes them."""

from collections.abc import Sequence
from dataclasses import replace

from orcap_app.phones.ballot import Answer, AnyBallot, Ballot
from orcap_app.study.offers.offer import SignUp
from orcap_app.ui.session import Session
from survey.rankings import Response


def issue(session: Session, ballot: AnyBallot) -> None:
    if isinstance(ballot, Ballot):
        session.issue(ballot.deck)
    else:
        session.issue_offer(ballot.offer)


def with_category(answer: Answer, name: str) -> Answer:
    return replace(answer, category=name) if isinstance(answer, Response) else answer.changed(category=name)


def record(session: Session, answers: Sequence[Answer]) -> bool:
    """They answer decks and offers that were issued. Says whether they are on disk."""
    for deck in session.study.decks:
        if rankings := [each for each in answers if isinstance(each, Response) and each.deck == deck.id]:
            session.record(rankings, deck)
    if sign_ups := [each for each in answers if isinstance(each, SignUp)]:
        session.record_sign_ups(sign_ups)
    return session.storage.on_disk
