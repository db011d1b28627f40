import pytest

from orcap_app.errors import InputError
from orcap_app.phones.ballot import OfferBallot
from tests.phones.support import EVENING, OFFER, Laptop, sign_up


def test_a_sign_up_is_kept_once_and_a_shift_left_out_was_not_asked(paper):
    laptop = Laptop(paper, OFFER)
    with laptop.serving() as url:
        assert [sign_up(url, "Dr Smith", {"saturday": 0, "evening": 2}, "nurse") for _ in range(2)] == [200, 200]
        assert sign_up(url, "other", {"saturday": 31}) == 200
    kept = laptop.study.sign_ups
    assert {each.a_month for each in kept} == {(("evening", 2), ("saturday", 0)), (("saturday", 31),)}
    assert [(each.offer, each.category, "Smith" in each.id) for each in kept] == [(OFFER.id, "Nurses", False)] * 2


def test_a_bad_sign_up_is_refused(paper):
    laptop, numbers = Laptop(paper, OFFER), (-1, 1.5, 32, "2", True, None, [], float("nan"))
    with laptop.serving() as url:
        for a_month in ({}, None, 2, [], {"night": 1}, {"evening": 1, "night": 1}, *({"evening": n} for n in numbers)):
            assert sign_up(url, 1, a_month) == 400, a_month
        assert sign_up(url, 1, {"evening": 1}, "Porters") == 400
    assert not laptop.study.sign_ups


def test_an_answer_belongs_to_its_own_offer(paper):
    first, later = (OfferBallot.of(paper, offer) for offer in (OFFER, OFFER.changed(shifts=(EVENING,)).with_id()))
    answer = {"id": "1", "category": "Nurses", "a_month": {"evening": 1}}
    assert len(paper.with_sign_ups([first.response(answer), later.response(answer)]).sign_ups) == 2
    with pytest.raises(InputError, match="for evening, and for nothing else"):
        later.response(answer | {"a_month": {"saturday": 1}})


def test_a_persons_latest_answer_counts_in_whatever_order_they_arrive(paper):
    ballot = OfferBallot.of(paper, OFFER)

    def said(evenings, **more):
        return ballot.response({"id": "1", "category": "Nurses", "a_month": {"evening": evenings}} | more)

    first, corrected = said(4), said(1, revision=1)
    for arrivals in ([first, corrected], [corrected, first], [first, said(1)]):
        assert [each.a_month for each in paper.with_sign_ups(arrivals).sign_ups] == [(("evening", 1),)]
    for revision in (-1, 32, "1", True):
        with pytest.raises(InputError, match="revision"):
            said(1, revision=revision)
