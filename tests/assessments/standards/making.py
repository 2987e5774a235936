"""A site's own standards, made through the services."""

from assessments.standards.services.editions import define_standard, publish_standard

RULES = {
    "title": "Our rules",
    "citation": "Site manual, chapter 7",
    "curve": {"by": "oxygen", "points": [["18 %", 1e-7], ["8.8 %", 1]]},
    "class_limits": ["1e-7 /h", "1e-5 /h"],
}
# The small document stays at 19.95 % with its fan, so this puts it in class 1.
STRICT = {"oxygen_limits": [{"below": "20 %", "class": 1, "branch": "all-working"}]}


def published_standard(officer, key="ours", replaces=None, **changes):
    draft = define_standard(user=officer, key=key, tree=RULES | changes, replaces=replaces)
    return publish_standard(user=officer, standard=draft, expected_version=draft.version)
