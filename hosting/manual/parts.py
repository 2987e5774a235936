"""Which part of the manual each page of the site links to."""

from django.urls import ResolverMatch, reverse

# Each part, with the names of its routes.
_PARTS = {
    "first-assessment": "new-in-editor edit",
    "equipment#assumed-figures": "assumed-rates",
    "document-format": "import import-into inputs",
    "what-if": "what-if new-alternative alternative",
    "what-if#like-rooms": "copies",
    "tables": "import-table",
    "tunnels#a-valve-list": "import-parts",
    "method": "assessment events mode-working",
    "method#branches": "event",
    "method#fatality-factor": "standards",
    "method#design-questions": "design",
    "in-force#the-test-log": "safeguard-tests record-test tests-due",
    "note#the-seal": "seal",
    "audit-log": "audit history",
    "door#the-door-key": "door door-key door-switch",
    "areas#renaming-and-moving": "move-area",
    "areas#when-someone-leaves": "hand-overs hand-over",
    "areas#the-audit-pack": "audit-pack",
    "moving-in#reassessing": "reassess",
    "note": "note",
    "note#checking-a-note": "in-force",
    "note#the-door-sign": "door-sign",
    "standards#defining-one": "new-standard edit-standard",
    "failure-rates#site-editions": "editions edition new-edition describe-edition new-rate edit-rate",
    "failure-rates#from-a-table": "import-rates",
    "failure-rates#operating-experience": "experience population new-population new-failure-mode",
    "today": "today",
    "today#buildings": "buildings building",
    "today#the-year": "period-report",
    "oversight#monitors": "monitors monitor new-monitor edit-monitor withdraw-monitor",
    "oversight#importing-monitors": "import-monitors",
    "oversight#conditions": "inspection close-condition",
    "failure-rates#impact": "rate-impact",
    "validation": "validation",
    "api": "api-docs",
    "api#webhooks": "webhooks webhook",
    "accounts#passwords": "sign-in password-change password-reset password-choose user-password",
    "accounts#api-tokens": "tokens",
    "accounts#roles": "users user user-add divisions division division-add",
    "operating#settings": "site-settings",
    "operating#when-something-fails": "jobs",
}
BY_ROUTE = {route: part for part, routes in _PARTS.items() for route in routes.split()}
# For any other route, by the package of its view.
BY_PACKAGE = {
    "assessments.filing": "first-assessment",
    "assessments.guided": "your-room",
    "assessments.results": "method",
    "assessments.review": "reviewing",
    "assessments.operation": "in-force",
    "assessments.oversight": "oversight",
    "assessments.reassessment": "in-force#recalculation",
    "assessments.register": "moving-in",
    "assessments.standards": "standards",
    "failurerates": "failure-rates",
    "odhweb.accounts": "accounts",
    "reports": "note",
}


def address_of(part: str) -> str:
    page, mark, anchor = part.partition("#")
    return reverse("manual-page", args=[page]) + mark + anchor


def help_address(match: ResolverMatch | None) -> str:
    """That of the table of contents, for a page with no part of its own."""
    if match is None:
        return reverse("manual")
    module = match.func.__module__
    by_package = (part for package, part in BY_PACKAGE.items() if module.startswith(f"{package}."))
    part = BY_ROUTE.get(match.url_name or "") or next(by_package, None)
    return address_of(part) if part else reverse("manual")
