from orcap_app.exhibits.inputs import fields
from orcap_app.planning.inputs import Category, Pool, Service
from orcap_app.study.cards.shift_deck import Extra

ROWS = {fields.CATEGORY: Category, fields.POOL: Pool, fields.SERVICE: Service, fields.EXTRA: Extra}


def test_every_field_names_an_input(waiting):
    for group in fields.GROUPS:
        for field in group:
            section, _, key = field.path.rpartition(".")
            owner = ROWS.get(group) or type(waiting.get(section) if section else waiting)
            assert key in owner.model_fields, field.path
