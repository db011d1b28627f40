"""The plan of a study whose inputs have been changed."""

from orcap_app.study.recommendation import recommend


def changed(study, **sections):
    """Each section is changed by a dict, or replaced, all at once."""
    scenario = study.scenario
    parts = {
        key: getattr(scenario, key).changed(**new) if isinstance(new, dict) else new for key, new in sections.items()
    }
    return study.changed(scenario=scenario.changed(**parts))


def plan_of(study, **sections):
    return recommend(changed(study, **sections)).planned.plan
