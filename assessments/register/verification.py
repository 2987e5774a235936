"""What `odhweb verify` checks of paper approvals and of areas that were renamed or moved."""

from collections import defaultdict
from collections.abc import Iterator

from assessments.models import Area, PaperApproval
from assessments.register.services.paper_approvals import REGISTERED, paper_facts, stored_scan
from assessments.services.audit_entries import MOVED, sound_entries
from odhweb.accounts.verification import register


@register
def paper_approvals() -> Iterator[str]:
    logged = {entry.subject: entry for entry in sound_entries(REGISTERED)}
    ends = {entry.subject: entry.action for entry in sound_entries("paper-superseded", "paper-retired")}
    for approval in PaperApproval.objects.select_related("area").iterator():
        entry = logged.pop(approval.audit_subject, None)
        if (
            entry is None
            or (entry.area_code, entry.details) != (approval.area.code, paper_facts(approval))
            or ends.get(approval.audit_subject, REGISTERED) != f"paper-{approval.state}"
        ):
            yield f"The {approval} differs from the audit log."
        elif approval.pdf_sha256 and stored_scan(approval) is None:
            yield f"The PDF of the {approval} is missing or was altered."
    for entry in logged.values():
        yield f"The paper approval “{entry.details['reference']}” of {entry.area_code} was deleted."


@register
def moves() -> Iterator[str]:
    former_codes, divisions = defaultdict(list), {}
    for entry in sound_entries(MOVED):
        details = entry.details
        divisions[entry.area_code] = details["division"]
        if details["former_code"] != details["code"]:
            former_codes[entry.area_code].append(details["former_code"])
    for area in Area.objects.select_related("division").prefetch_related("former_codes"):
        if [each.code for each in area.former_codes.all()] != list(dict.fromkeys(former_codes[area.code])):
            yield f"Area {area.code}: its former codes differ from the audit log."
        if divisions.get(area.code, area.division.code) != area.division.code:
            yield f"Area {area.code}: its division differs from the audit log."
