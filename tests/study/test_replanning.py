from orcap_app.planning.expansion.sensitivity import swings
from orcap_app.progress import unwatched
from orcap_app.study.recommendation import recommend
from orcap_app.study.replanning import with_each_input_moved, with_other_respondents


def must_not_work(share):
    raise AssertionError("It was worked out again.")


def test_the_second_page_to_ask_does_not_wait(surveyed, few_resamples):
    retitled = surveyed.with_value("printing.title", "Another title")
    for result in (with_each_input_moved, with_other_respondents):
        first = result(recommend(surveyed), unwatched)
        assert first and result(recommend(retitled), must_not_work) is first


def test_another_input_or_another_seed_is_worked_out_afresh(surveyed, few_resamples):
    answer = recommend(surveyed)
    moved, spread = with_each_input_moved(answer, unwatched), with_other_respondents(answer, unwatched)
    reseeded = recommend(surveyed.with_value("questions.seed", 7))
    assert list(with_other_respondents(reseeded, unwatched).advantage) != list(spread.advantage)
    dearer = recommend(surveyed.with_value("scenario.expansion.build_cost_per_room", 9e6))
    assert with_each_input_moved(dearer, unwatched) == swings(dearer.outcome) != moved
