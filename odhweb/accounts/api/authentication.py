"""Who a REST request comes from, and whether its token may change anything."""

from typing import TYPE_CHECKING

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from odhweb.accounts.models import Token, User
from odhweb.accounts.services.tokens import find_token, note_use

if TYPE_CHECKING:  # DRF imports this module while it defines APIView.
    from rest_framework.views import APIView


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        words = request.META.get("HTTP_AUTHORIZATION", "").split()
        if not words or words[0].lower() not in ("bearer", "token"):
            return None
        if len(words) != 2:
            raise AuthenticationFailed("Send the header as Authorization: Bearer TOKEN.")
        token = find_token(words[1]) if words[1].isascii() else None
        if token is None:
            raise AuthenticationFailed("This token is unknown or was revoked.")
        if token.has_expired:
            raise AuthenticationFailed("This token has expired.")
        if not token.user.is_active:
            raise AuthenticationFailed("This token's user is deactivated.")
        note_use(token)
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenMayWrite(BasePermission):
    """Holds a read-only token to reading. A view whose POST changes nothing sets `stores_nothing = True`."""

    message = "This token is read-only."

    def has_permission(self, request: Request, view: "APIView") -> bool:
        if request.method in SAFE_METHODS or getattr(view, "stores_nothing", False):
            return True
        return not (isinstance(request.auth, Token) and request.auth.read_only)


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {
            "type": "http",
            "scheme": "bearer",
            "description": "Made on the site's API tokens page, or by `odhweb token USER`.",
        }
