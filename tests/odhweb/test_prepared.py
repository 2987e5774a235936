from datetime import timedelta

from django.forms import model_to_dict
from django.utils import timezone

from assessments.models import Area
from odhweb.prepared import PreparedLookup


def fields_of(area):
    return model_to_dict(area), model_to_dict(area.division)


def test_it_gives_the_row_that_the_orm_gives_at_that_moment(divisions, django_assert_num_queries):
    lookup = PreparedLookup(
        lambda code, pk: Area.objects.filter(code=code, division=pk, open_state=""),
        "?",
        -1,
        related="division",
    )
    until, td = timezone.now() + timedelta(hours=1), divisions["TD"]
    for code in ("A", "?", "' OR ''='", "%s"):
        assert lookup(code, td.pk) is None
        Area.objects.create(
            code=code, division=td, standing={"φ": [1]}, mode_until=until, review_due=until.date()
        )
        expected = fields_of(Area.objects.get(code=code))
        with django_assert_num_queries(1):
            assert fields_of(lookup(code, td.pk)) == expected
    assert lookup("A", divisions["PPD"].pk) is None
    Area.objects.update(open_state="draft")
    assert lookup("A", td.pk) is None
