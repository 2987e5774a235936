"""Documents whose figures can be worked out by hand."""

from tests.factories import small_document


def two_modes(code="LAB-1", cold_rate="1e-3 /h", cold="Cold"):
    """As in `small_document`, φ is 0.002 × the sum of the rates with ventilation, and that sum without.

    Warm: 2e-9 (class 0) and 1e-6 (class 1). Cold: 2.002e-6 (class 1) and 1.001e-3 (class 3).
    """
    document = small_document(code, modes=[{"name": "Warm"}, {"name": cold}])
    row = document["components"][0] | {"name": "Bayonet", "failure_rate": cold_rate, "modes": [cold]}
    return document | {"components": [*document["components"], row]}


def in_division(document, division):
    return document | {"area": document["area"] | {"division": division}}
