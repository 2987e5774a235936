"""An area whose outages can be worked out by hand."""

from assessments.models import Area
from assessments.operation.services.safeguard_tests.log import record_test
from assessments.operation.services.status import status_of, with_status
from tests.factories import file_approved, small_document

PAIR, SPARE = "Fan: EF-1", "Fan: EF-2"


def fans_document(code="LAB-1", rate="2e-3 /h", **keys):
    """An endless leak that any one of three fans makes harmless. With none, F is 1.

    EF-1 is two fans of q = 1e-4 /h × 400 h / 2 = 0.02, and EF-2 one of q = 1e-4 /h × 800 h / 2 = 0.04.

    | out          | φ /h                       | class |
    | nothing      | 2e-3 × 0.02² × 0.04 = 3.2e-8 | 0   |
    | 1 of EF-1    | 2e-3 × 0.02 × 0.04 = 1.6e-6  | 1   |
    | both of EF-1 | 2e-3 × 0.04 = 8e-5           | 2   |
    | EF-2         | 2e-3 × 0.02² = 8e-7          | 1   |
    | everything   | 2e-3                         | 3   |
    """
    fans = [
        {
            "name": name,
            "direction": "exhaust",
            "flow": "2000 cfm",
            "count": count,
            "unavailability": {"failure_rate": "1e-4 /h", "test_interval": interval},
        }
        for name, count, interval in (("EF-1", 2, "400 h"), ("EF-2", 1, "800 h"))
    ]
    return small_document(code, rate, **{"fans": fans, "assess_outages": True, **keys})


def file_tested(engineer, officer, code, *, passed):
    area = file_approved(engineer, officer, fans_document(code)).area
    return record_test(user=engineer, area=area, safeguard=PAIR, passed=passed)


def status(now=None, code="LAB-1"):
    """Once the class that lists filter on is seen to agree with it."""
    area = with_status(Area.objects.filter(code=code), now).get()
    answer = status_of(area, now)
    assert area.odh_class == answer["odh_class"]
    return answer
