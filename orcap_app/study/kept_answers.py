"""What goes on when a study is taken back to another state: the answers that people gave, under the right names."""

from dataclasses import replace

from orcap_app.study.model import Study


def renaming(before: Study, after: Study) -> dict[str, str]:
    """The old and new name, if one step did nothing to the categories but rename one. Otherwise it is empty."""
    if len(before.scenario.category) != len(after.scenario.category):
        return {}
    pairs = zip(before.scenario.category, after.scenario.category, strict=True)
    changed = [(old, new) for old, new in pairs if old != new]
    if len(changed) != 1:
        return {}
    old, new = changed[0]
    return {old.name: new.name} if old.changed(name=new.name) == new else {}


def with_answers_kept(other: Study, now: Study, rankings: set[str]) -> Study:
    """The other state, with the kept plans, offers and sign-ups that there are now, and the rankings of these ids."""
    names = renaming(now, other)
    for offer in now.offers:
        for old, new in names.items():
            offer = offer.with_category_renamed(old, new)
        other = other.with_offer(offer)
    present = {each.id for each in now.sign_ups}
    other = other.changed(saved=now.saved, sign_ups=tuple(each for each in other.sign_ups if each.id in present))
    other = other.with_sign_ups(each.changed(category=names.get(each.category, each.category)) for each in now.sign_ups)
    kept = (replace(r, category=names.get(r.category, r.category)) for r in now.responses if r.id in rankings)
    return other.with_responses(kept, now.decks)
