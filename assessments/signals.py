"""How other parts learn of a change. Both are sent inside the change's transaction."""

from django.dispatch import Signal

# Arguments: assessment (already in its new state), approval.
signed = Signal()
# Argument: area. Not sent when only the passing of time moves a status.
status_changed = Signal()
