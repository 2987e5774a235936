"""Bad air with everything working is a finding at any place, not only at the one that sets the class."""

from assessments.calculation import calculate
from assessments.documents import check_document
from tests.factories import small_document


def findings_in_a_hall(code, gas, leak, sudden_gas, near):
    """10,000 ft³ under 2,000 cfm. The layer of “Middle” has half of each; that of `near` a quarter and all.

    A sudden 1,000 scf leaves 12.6 % oxygen at `near` and 16.8 % at “Middle”, so `near` sets the class.
    """
    tree = small_document(
        places=[{"name": "Middle", "height": "4 m"}, {"name": "Near", **near}],
        sources=[{"name": "Line", "gas": gas}, {"name": "Tank", "gas": sudden_gas, "inventory": "1000 scf"}],
        components=[
            {"name": "Hose", "source": "Line", "failure_rate": "1e-9 /h", "leak": leak},
            {"name": "Burst", "source": "Tank", "failure_rate": "1e-4 /h", "leak": "sudden"},
        ],
    )
    tree["area"]["height"] = "8 m"
    result = calculate(check_document(tree, {}).inputs).to_json()
    assert result["modes"][0]["worst_place"]["with_ventilation"] == "Near"
    return {each["path"]: each["message"] for each in result["findings"] if each["code"] == code}


def test_oxygen_below_18_at_a_place_with_a_smaller_phi():
    near = {"height": "6 m", "ventilation_above": 1}

    found = findings_in_a_hall("below-18-with-controls", "helium", "200 scfm", "helium", near)

    # 21 % × (1 − 200/1,000), by a time constant of 5 min; 18 % is passed at 5 min × ln 3.5.
    assert "after 6.26\xa0min and reaches 16.80\xa0% at “Middle”" in found["components[0]"]
    assert "too small even at full flow" in found["components[0]"]
    assert "at once and reaches 12.60\xa0% at “Near”" in found["components[1]"]


def test_co2_above_4_percent_at_a_place_with_a_smaller_phi():
    near = {"height": "2 m", "ventilation_below": 1}

    found = findings_in_a_hall("co2-above-limit", "CO2", "60 scfm", "argon", near)

    # 60/1,000 there, and 60/2,000 at “Near”.
    assert "CO₂ reaches 6.00\xa0% at “Middle”" in found["components[0]"]
