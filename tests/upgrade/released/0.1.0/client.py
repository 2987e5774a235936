"""A program written against version 0.1.0, and tried on it by `scripts/make-released-site`. Never adapt it.

Its arguments are the site's address, and the tokens of an engineer and an officer of TD.
"""

import hashlib
import sys

import requests

WARNINGS = """above-class-2 altitude below-18-with-controls class-0-low-oxygen class-rests-on-assumption
empty-mode flashing-orifice infallible-safeguard near-class-limit other-hazard planned-background
sea-level-assumed stratification"""
STATUS_KEYS = """area name division status odh_class odh_class_without_ventilation phi current_mode modes
pending_class assessment revision approved_at review_due mode_until out_of_service corrected_rate_class
content_hash demonstration changed_at"""
# The leak leaves 19.95 % oxygen with the fan and none without, so φ is 1e-6 × 0.002: class 0, and 1 unvented.
# The tank does no harm as warm gas. Later versions ask whether it holds liquid, and this program cannot know.
DOCUMENT = {
    "format": "odh-assessment/1",
    "area": {"code": "CLIENT", "name": "Laser lab", "division": "TD", "volume": "100 m^3"},
    "fans": [{"name": "EF-1", "direction": "exhaust", "flow": "2000 cfm", "unavailability": 0.002}],
    "sources": [{"name": "Tank", "gas": "nitrogen", "inventory": "160 L at 22 psig"}],
    "components": [
        {"name": "Hose", "failure_rate": "1e-6 /h", "leak": "100 scfm"},
        {"name": "Rupture", "source": "Tank", "failure_rate": "1e-6 /h", "leak": "sudden"},
    ],
}

url, engineer, officer = sys.argv[1:]
session = requests.Session()
session.trust_env = False


def call(method, route, body=None, token=engineer, expect=200, **headers):
    headers["Authorization"] = f"Bearer {token}"
    response = session.request(method, f"{url}/api/v1/{route}", json=body, headers=headers, timeout=120)
    assert response.status_code == expect, (method, route, response.status_code, response.text)
    return response


[mode] = call("POST", "calculate/", DOCUMENT).json()["modes"]
assert abs(mode["with_ventilation"]["phi"] / 2e-9 - 1) < 1e-6
assert call("POST", "calculate/", DOCUMENT | {"fans": 1}, expect=400).json()["errors"][0]["path"] == "fans"

revision = f"assessments/{call('POST', 'assessments/', DOCUMENT, expect=201).json()['id']}/"
tag = {"If-Match": call("GET", f"{revision}document/").headers["ETag"]}
call("PUT", f"{revision}document/", DOCUMENT | {"title": "Laser lab"}, **tag)
call("PUT", f"{revision}document/", DOCUMENT, expect=412, **tag)
call("POST", f"{revision}submit/", {}, expect=400)
answers = dict.fromkeys(WARNINGS.split(), "Considered.")
content_hash = call("POST", f"{revision}submit/", {"answers": answers}).json()["content_hash"]
assert hashlib.sha256(call("GET", f"{revision}record/").content).hexdigest() == content_hash
signed = call("POST", f"{revision}approve/", {"content_hash": content_hash}, officer).json()
assert signed["state"] == "approved"

answer = call("GET", "status/CLIENT/")
assert set(answer.json()) >= set(STATUS_KEYS.split())
assert (answer.json()["status"], answer.json()["odh_class"]) == ("approved", 0)
call("GET", "status/CLIENT/", expect=304, **{"If-None-Match": answer.headers["ETag"]})
call("PUT", "status/CLIENT/mode/", {"mode": "Normal operation"})
outage = {"safeguard": "Fan: EF-1", "reason": "Belt."}
assert call("POST", "status/CLIENT/out-of-service/", outage).json()["odh_class"] == 1
assert "CLIENT" in [each["area"] for each in call("GET", "status/?division=TD&class=1").json()["results"]]
assert call("GET", "approvals/?area=CLIENT").json()["count"] == 1
assert call("GET", "failure-rates/?search=dewar").json()["results"][0]["key"]
print("The client's job is done.")
