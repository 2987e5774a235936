"""How other parts learn of a change. All are sent inside the change's transaction."""

from django.dispatch import Signal

# Argument: assessment, already submitted.
submitted = Signal()
# Arguments: assessment (already in its new state), approval.
signed = Signal()
# Arguments: area (with the earlier approval still in force), document, user.
coming_into_force = Signal()
# Argument: area. Not sent when only the passing of time moves a status.
status_changed = Signal()
# Argument: area, whose approval in force or whose code is another now.
approval_changed = Signal()
