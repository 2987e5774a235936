"""Authlib's client, where it falls short of OAuth 2.0 and OpenID Connect."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from authlib.integrations.base_client import OAuthError
from authlib.integrations.django_client import DjangoOAuth2App
from joserfc import jwt
from joserfc.jwk import KeySet
from joserfc.jws import JWSRegistry
from requests import HTTPError


def signing_algorithms(listed: list[str] | None) -> list[str]:
    """A provider may list "none" for other clients. An unsigned token proves nothing."""
    return [name for name in listed or [] if name != "none"] or ["RS256"]


class ProviderClient(DjangoOAuth2App):  # type: ignore[misc]
    client_id: str
    client_secret: str

    def fetch_access_token(self, **parameters: Any) -> Any:
        """RFC 6749, 2.3.1: for Basic authentication the id and the secret are form-encoded first."""
        as_typed = self.client_id, self.client_secret
        encoded = quote(self.client_id, safe=""), quote(self.client_secret, safe="")
        if encoded == as_typed or "token_endpoint_auth_method" in self.client_kwargs:
            return super().fetch_access_token(**parameters)
        self.client_id, self.client_secret = encoded
        try:
            return super().fetch_access_token(**parameters)
        except (OAuthError, HTTPError, ValueError) as refusal:
            first_refusal = refusal
        finally:
            self.client_id, self.client_secret = as_typed
        # Some providers do not decode them, and each words its refusal in its own way.
        try:
            return super().fetch_access_token(**parameters)
        except (OAuthError, HTTPError, ValueError) as refusal:
            raise ValueError(
                f"with the client's id and secret form-encoded, {first_refusal}; as typed, {refusal}"
            ) from refusal

    def profile(self, tokens: Mapping[str, Any]) -> dict[str, Any]:
        """OpenID Connect Core, 5.3.2: UserInfo is JSON, or a JWT for a client that is registered so."""
        reply = self.get(self.server_metadata["userinfo_endpoint"], token=tokens)
        if not reply.ok:
            # RFC 6750 puts the error and its description in this header.
            cause = reply.headers.get("WWW-Authenticate") or reply.text
            raise ValueError(f"UserInfo answered {reply.status_code}: {cause}")
        if reply.headers.get("Content-Type", "").partition(";")[0].strip().lower() != "application/jwt":
            return dict(reply.json())
        return self._signed_profile(reply.content.strip())

    def _signed_profile(self, token: bytes) -> dict[str, Any]:
        if token.count(b".") == 4:
            raise ValueError("UserInfo is encrypted. Register the client without that.")
        listed = self.server_metadata.get("userinfo_signing_alg_values_supported")
        registry = JWSRegistry(algorithms=signing_algorithms(listed), strict_check_header=False)
        claims = jwt.decode(token, KeySet.import_key_set(self.fetch_jwk_set()), registry=registry).claims
        # The standard's first edition let a provider leave these two out.
        jwt.JWTClaimsRegistry(
            leeway=120, iss={"value": self.server_metadata["issuer"]}, aud={"value": self.client_id}
        ).validate(claims)
        return dict(claims)
