"""The state of an area that a page showed, so that its forms do not act on another."""

from django.http import HttpRequest

from assessments.models import Area
from assessments.services.area_status import snapshot_of
from odhweb.canonical import canonical_json, sha256_of_text
from odhweb.presses.tickets import ticket_of

# These change by themselves, or bear on no form.
_PASSED_OVER = ("version", "recalculation", "corrected_rates", "neighbour_doubts", "sign", "former_codes")


def shown_state(area: Area) -> str:
    shown = {key: value for key, value in snapshot_of(area).items() if key not in _PASSED_OVER}
    columns = [area.current_mode, area.mode_until, area.mode_then, area.retired_at, area.restored_at]
    return f"{area.pk}:{sha256_of_text(canonical_json([shown, list(map(str, columns))]))[:16]}"


def has_changed_since_shown(request: HttpRequest, area: Area) -> bool:
    """Ask under the area's lock. A form from a page about no area, or another, showed nothing of this one."""
    ticket = ticket_of(request)
    return ticket is not None and ticket.shown.startswith(f"{area.pk}:") and ticket.shown != shown_state(area)
