"""A hall in which helium gathers at a platform, above the only sensor."""

from tests.factories import small_document


def hall(platform="Platform", **keys):
    """10,000 ft³ and 10 m high. 700 scf of helium leak at 100 scfm, 1e-4 times an hour, and a fan waits.

    Unventilated, that leaves 21 % × exp(−700 / V): 19.58 % mixed, 19.34 % above the floor's 1.5 m, and
    10.43 % above the platform's 9 m, where F = 0.0577. So the floor is class 0, and the platform class 1.
    """
    tree = small_document(
        places=[{"name": "Floor", "height": "1.5 m"}, {"name": platform, "height": "9 m"}],
        detection={"threshold": "19.5 %", "unavailability": 0.001},
        sources=[{"name": "Bank", "gas": "helium", "inventory": "700 scf"}],
        rate="1e-4 /h",
    )
    tree["area"]["height"] = "10 m"
    tree["fans"][0] |= {"flow": "20000 cfm", "start": "on-alarm"}
    tree["components"][0]["source"] = "Bank"
    return tree | keys
