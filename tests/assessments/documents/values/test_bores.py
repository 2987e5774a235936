import pytest

from assessments.documents.values.bores import read_bore
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import Refused
from tests.assessments.documents.builders import first_event


@pytest.mark.parametrize(
    ("text", "outer_in", "wall_in"),
    [
        ("DN100", 4.5, 0.083),
        ("dn 100 PN16", 4.5, 0.083),
        ("DN10", 0.675, 0.065),
        ("NPS 2", 2.375, 0.065),
        ('2" NPS', 2.375, 0.065),
        ('2" sch 10', 2.375, 0.109),
        ("2 in, Sch. 40S", 2.375, 0.154),
        ("NPS 1-1/2 schedule 80", 1.9, 0.2),
        ("1½” XS", 1.9, 0.2),
        ("NPS 3/4 STD", 1.05, 0.113),
        ('2"', 2, 0),
        ("1/4 in", 0.25, 0),
    ],
)
def test_a_size_gives_the_bore_of_asme_b36(text, outer_in, wall_in):
    assert read_bore(text, Decimals.POINT) == pytest.approx((outer_in - 2 * wall_in) * 0.0254, rel=0.004)


@pytest.mark.parametrize("text", ["DN99", "NPS 2.2", '2" sch 11', "DN0", "NPS 1//2", "2", "DN"])
def test_what_is_no_pipe_is_refused(text):
    with pytest.raises(Refused):
        read_bore(text, Decimals.POINT)


@pytest.mark.parametrize(("model", "more"), [("orifice", {}), ("pipe", {"length": "3 m"})])
def test_a_leak_takes_a_size_for_its_diameter(model, more):
    source = {"pressure": "5 bara", "temperature": "293 K"}
    by_size, by_bore = (
        first_event(source=source, row={"leak": {model: {"diameter": text} | more}})["leak_scfm"]
        for text in ("NPS 1 sch 40", "1.049 in")
    )
    assert by_size == pytest.approx(by_bore, rel=0.002)
