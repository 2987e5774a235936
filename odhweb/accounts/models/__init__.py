from odhweb.accounts.models.audit import AuditEntry, AuditHead
from odhweb.accounts.models.identity import Identity
from odhweb.accounts.models.people import Division, Role, RoleKind, User
from odhweb.accounts.models.site import StoredSettings
from odhweb.accounts.models.token import Token

__all__ = [
    "AuditEntry",
    "AuditHead",
    "Division",
    "Identity",
    "Role",
    "RoleKind",
    "StoredSettings",
    "Token",
    "User",
]
