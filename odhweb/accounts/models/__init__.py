from odhweb.accounts.models.audit import AuditEntry, AuditHead
from odhweb.accounts.models.people import Division, Role, RoleKind, User

__all__ = ["AuditEntry", "AuditHead", "Division", "Role", "RoleKind", "User"]
