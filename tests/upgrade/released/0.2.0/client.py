"""A program written against version 0.2.0, and tried on it by `scripts/make-released-site`. Never adapt it.

Its arguments are the site's address, and the tokens of an engineer and an officer of TD.
"""

import sys

import requests

WARNINGS = """above-class-2 altitude below-18-with-controls class-0-low-oxygen class-not-firm
class-rests-on-assumption co2-above-limit decimal-mark empty-mode empty-row flashing-orifice
infallible-safeguard liquid-or-gas mode-lacks-source near-class-limit other-hazard oxygen-limit-unchecked
planned-background planned-count sea-level-assumed sensor-misses-layer starter-figures stratification"""
STATUS_KEYS = """area name division status odh_class odh_class_without_ventilation phi current_mode modes
places pending_class assessment revision approved_at review_due mode_until mode_then out_of_service tests
corrected_rate_class recalculated_class recalculated_reasons recalculation content_hash basis paper gases
former_codes demonstration changed_at"""
# One fan leaves 19.95 % oxygen and none leaves 0, so φ is 1e-4 × 0.01²: class 0, or 1 with a fan out.
# No row is in the zone. Later versions warn of that, and this program cannot know.
FAN = {"name": "EF", "direction": "exhaust", "flow": "2000 cfm", "count": 2}
DOCUMENT = {
    "format": "odh-assessment/1",
    "area": {
        "code": "CLIENT",
        "name": "Laser lab",
        "division": "TD",
        "volume": "8 x 5 x 3 m",
        "height": "3 m",
    },
    "zones": [{"name": "Pit", "volume": "5 m^3"}],
    "places": [{"name": "Floor", "height": "1.5 m"}],
    "assess_outages": True,
    "fans": [FAN | {"unavailability": {"failure_rate": "1e-4 /h", "test_interval": "200 h"}}],
    "sources": [{"name": "Line", "gas": "nitrogen"}],
    "components": [{"name": "Hose", "source": "Line", "failure_rate": "1e-4 /h", "leak": "100 scfm"}],
}

url, engineer, officer = sys.argv[1:]
session = requests.Session()
session.trust_env = False


def call(method, route, body=None, token=engineer, expect=200):
    headers = {"Authorization": f"Bearer {token}"}
    response = session.request(method, f"{url}/api/v1/{route}", json=body, headers=headers, timeout=120)
    assert response.status_code == expect, (method, route, response.status_code, response.text)
    return response.json()


[mode] = call("POST", "calculate/?sensitivity=true&branches=true", DOCUMENT)["modes"]
assert abs(mode["with_ventilation"]["phi"] / 1e-8 - 1) < 1e-6
assert [place["with_ventilation"]["class"] for place in mode["places"]] == [0]
assert [(each["safeguard"], each["count"], each["class"]) for each in mode["outages"]] == [
    ("Fan: EF", 1, 1),
    ("Fan: EF", 2, 2),
]
assert {case["code"]: case["class"] for case in mode["sensitivity"]["cases"]}["common-cause"] == 1
assert abs(sum(mode["sensitivity"]["uncertainty"]["class_probabilities"]) - 1) < 1e-9
assert abs(sum(branch["probability"] for branch in mode["events"][0]["branches"]) - 1) < 1e-9

revision = f"assessments/{call('POST', 'assessments/', DOCUMENT, expect=201)['id']}/"
answers = dict.fromkeys(WARNINGS.split(), "Considered.")
content_hash = call("POST", f"{revision}submit/", {"answers": answers})["content_hash"]
assert call("POST", f"{revision}approve/", {"content_hash": content_hash}, officer)["state"] == "approved"

status = call("GET", "status/client/")
assert set(status) >= set(STATUS_KEYS.split())
assert (status["basis"], status["odh_class"], status["gases"]) == ("calculated", 0, ["nitrogen"])
assert [(each["name"], each["odh_class"]) for each in status["places"]] == [("Floor", 0)]
until = {"mode": "Normal operation", "until": "2099-01-01T00:00:00Z", "then": "Normal operation"}
assert call("PUT", "status/CLIENT/mode/", until)["mode_then"] == "Normal operation"
one_fan = {"safeguard": "Fan: EF", "count": 1}
assert call("POST", "status/CLIENT/out-of-service/", one_fan | {"reason": "Belt."})["odh_class"] == 1
assert call("POST", "status/CLIENT/back-in-service/", one_fan)["odh_class"] == 0
for passed, odh_class in ((False, 2), (True, 0)):
    test = {"safeguard": "Fan: EF", "passed": passed, "comment": "Monthly."}
    assert call("POST", "status/CLIENT/tests/", test, expect=201)["status"]["odh_class"] == odh_class
assert call("GET", "status/CLIENT/tests/")["count"] == 2
assert "CLIENT" in [each["area"] for each in call("GET", "status/?gas=LN2")["results"]]

copy = {"code": "CLIENT-2", "name": "Next lab", "division": "TD"}
assert call("POST", f"{revision}copies/", copy, expect=201)["state"] == "draft"
call("POST", "areas/CLIENT/move/", {"code": "CLIENT-1", "reason": "Renumbered."}, officer)
assert call("GET", "status/CLIENT/")["area"] == "CLIENT-1"
paper = {
    "area": {"code": "CLIENT-PAPER", "name": "Old lab", "division": "TD"},
    "reference": "EN-2",
    "approved_on": "2024-03-25",
    "review_due": "2027-03-25",
    "modes": [{"name": "Running", "odh_class": 2}],
}
call("POST", "paper-approvals/", paper, officer, expect=201)
on_paper = call("GET", "status/CLIENT-PAPER/")
assert (on_paper["basis"], on_paper["odh_class"], on_paper["phi"]) == ("paper", 2, None)
print("The client's job is done.")
