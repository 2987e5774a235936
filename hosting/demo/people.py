"""The demonstration's divisions and users. Their passwords are generated, and kept in the data folder."""

import json
import os

from django.utils.crypto import get_random_string

from odhweb.accounts.models import Division, Role, RoleKind, User
from odhweb.startup import data_folder

DIVISIONS = {
    "PPD": "Particle Physics Division",
    "TD": "Technical Division",
    "C-AD": "Collider-Accelerator Department",
}
ROLES = {
    "engineer": [RoleKind.ENGINEER],
    "officer": [RoleKind.OFFICER, RoleKind.ENGINEER],
    "director": [RoleKind.DIRECTOR],
    "viewer": [RoleKind.VIEWER],
    "administrator": [],
}
_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


def make_people() -> dict[str, User]:
    divisions = [
        Division.objects.get_or_create(code=code, defaults={"name": name})[0]
        for code, name in DIVISIONS.items()
    ]
    people = {}
    for username, kinds in ROLES.items():
        people[username] = user = User.objects.create_user(
            username,
            f"{username}@demo.example",
            first_name="Demo",
            last_name=username,
            is_superuser=username == "administrator",
        )
        Role.objects.bulk_create(
            Role(user=user, division=each, kind=kind) for each in divisions for kind in kinds
        )
    return people


def passwords() -> dict[str, str]:
    """The same at each start. A user who has none on file, as after a restore, gets a new one."""
    path = data_folder() / "demo-passwords.json"
    try:
        kept: dict[str, dict[str, str]] = json.loads(path.read_text())
    except (FileNotFoundError, ValueError):
        kept = {}
    shown = {}
    for user in User.objects.filter(username__in=ROLES, is_active=True).order_by("pk"):
        if user.username not in kept or not user.has_usable_password():
            password = get_random_string(16, _UNMISTAKABLE)
            user.set_password(password)
            user.save(update_fields=["password"])
            kept[user.username] = {"password": password, "hash": user.password}
        login = kept[user.username]
        # The hashes are compared first, because checking a password is slow by design.
        still_holds = login["hash"] == user.password or user.check_password(login["password"])
        shown[user.username] = login["password"] if still_holds else "(changed on the site)"
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w") as file:
        json.dump(kept, file, indent=2)
    return shown
