"""Document → database → document is the identity."""

import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from assessments.documents import check_document
from assessments.models import Assessment
from assessments.services.records import document_of, exportable_document
from failurerates.shipped import shipped_library
from tests.factories import CASES, case, file_draft

awkward = st.sampled_from(["no", "4.5", "0123", "=1+1", "<b>'\"", "null", "φ ⁻⁹ 🧪", "%s", "\\"])
names = awkward | st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=12)
prose = st.lists(names, min_size=1, max_size=4).map("\n\n".join)
fractions = st.floats(1e-12, 1)
unavailabilities = fractions | st.sampled_from(
    ["feshm-5064/motor/fails-to-start", {"failure_rate": "9e-6 /h", "test_interval": "1 month"}]
)
leaks = st.sampled_from(
    [
        "3,660 SCFM",
        "57 g/s",
        "sudden",
        {"boil_off": "550 W"},
        {"orifice": {"area": "10 mm²", "model": "frozen"}},
    ]
)


def keys(required, **optional):
    return st.fixed_dictionaries({key: st.just(value) for key, value in required.items()}, optional=optional)


@st.composite
def documents(draw):
    source, zone, fan, *modes = draw(st.lists(names, min_size=4, max_size=6, unique_by=str.casefold))
    dewar = {
        "gas": "LN2",
        "inventory": "160 L liquid",
        "pressure": "22 psig",
        "temperature": "saturated liquid",
    }
    valve = st.fixed_dictionaries({"unavailability": unavailabilities, "trigger": st.just("process")})
    external = st.lists(keys({"name": "Next door", "phi": "4.57e-9 /h"}), min_size=1, max_size=2)
    row = st.fixed_dictionaries(
        {"name": names, "source": st.just(source), "failure_rate": st.just("1E-09/hr"), "leak": leaks},
        optional={
            "failure_mode": names,
            "count": st.integers(0, 10**9),
            "conditional_probability": fractions,
            "fatality_factor": fractions,
            "isolated": st.just(False),
            "planned": st.just(False),
            "zone": st.just(zone),
            "modes": st.lists(st.sampled_from(modes), min_size=1, unique=True),
            "basis": prose,
        },
    )
    area = {"code": "0123", "name": draw(names), "division": "TD", "volume": "14000 ft^3"}
    blower = {
        "name": fan,
        "direction": "Exhaust",
        "flow": "0.5 ACH",
        "unavailability": draw(unavailabilities),
    }
    mode_keys = {
        "description": prose,
        "fans": st.just({fan: 0}),
        "sources": st.just({source: {"inventory": "20 kg"}}),
        "external": external,
    }
    required = {
        "format": "odh-assessment/1",
        "area": draw(keys(area, underground=st.booleans(), elevation=st.just("737 ft"))),
        "zones": [
            draw(keys({"name": zone, "volume": "800 ft3"}, ventilation_share=st.just(0.0) | fractions))
        ],
        "fans": [draw(keys(blower, count=st.integers(1, 3), derating=st.floats(0.1, 1)))],
        "sources": [draw(keys({"name": source, **dewar}, isolation=valve, max_flow=st.just("514 scfm")))],
        "modes": [draw(keys({"name": name}, **mode_keys)) for name in modes],
        "components": draw(st.lists(row, max_size=4)),
    }
    return draw(
        keys(
            required,
            title=names,
            standard=st.sampled_from(["bnl", "d0"]),
            natural_ventilation=st.just("50 cfm"),
            power=st.fixed_dictionaries({"unavailability": unavailabilities}),
            detection=st.fixed_dictionaries(
                {"threshold": st.just("19.5 %"), "unavailability": unavailabilities}
            ),
            discussion=st.fixed_dictionaries({"summary": prose}),
        )
    )


def stored(engineer, tree):
    assessment = Assessment.objects.get(pk=file_draft(engineer, tree).pk)
    assert exportable_document(assessment) == document_of(assessment)
    return document_of(assessment)


@settings(
    derandomize=True, max_examples=60, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
@given(tree=documents())
def test_any_document_comes_back_as_it_was_typed(engineer, tree):
    with transaction.atomic():
        assert stored(engineer, tree) == tree
        transaction.set_rollback(True)


@pytest.mark.parametrize("name", CASES)
def test_each_case_comes_back(engineer, name):
    assert stored(engineer, case(name)) == check_document(case(name), shipped_library()).document
