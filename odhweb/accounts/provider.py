"""The round trip to the OpenID Connect provider: authorization code flow with PKCE, state and nonce."""

import logging
import secrets
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

TIMEOUT_SECONDS = 10
PENDING_SECONDS = 900
# Each open tab may have a sign-on of its own under way.
MOST_PENDING = 5
SESSION_KEY = "sign_on_trips"
LONGEST_LOGGED = 1000
PROFILE_CLAIMS = ("preferred_username", "given_name", "family_name", "name", "email")

logger = logging.getLogger(__name__)


class SignOnFailed(Exception):
    """Its message is for the user. The cause is in the log."""


@dataclass(frozen=True)
class PendingSignOn:
    next_url: str
    to_confirm: bool
    started_at: float


@dataclass(frozen=True)
class Person:
    issuer: str
    subject: str
    username: str
    first_name: str
    last_name: str
    email: str
    authenticated_at: float | None


def is_configured() -> bool:
    return bool(settings.OIDC_ISSUER)


def start_sign_on(request: HttpRequest, *, next_url: str, to_confirm: bool) -> HttpResponse:
    state = secrets.token_urlsafe(24)
    afresh = settings.OIDC_FRESH_LOGINS[settings.OIDC_FRESH_LOGIN] if to_confirm else {}
    with _failures_explained():
        response: HttpResponse = _client().authorize_redirect(
            request, settings.SITE_URL + reverse("sign-on-return"), state=state, **afresh
        )
    by_state = {
        **request.session.get(SESSION_KEY, {}),
        state: asdict(PendingSignOn(next_url, to_confirm, time.time())),
    }
    request.session[SESSION_KEY] = dict(list(by_state.items())[-MOST_PENDING:])
    return response


def take_pending(request: HttpRequest) -> PendingSignOn | None:
    """The sign-on that this browser started and now returns from. It serves once."""
    by_state = dict(request.session.get(SESSION_KEY, {}))
    found = by_state.pop(request.GET.get("state", ""), None)
    if found is None:
        return None
    request.session[SESSION_KEY] = by_state
    pending = PendingSignOn(**found)
    return pending if time.time() - pending.started_at <= PENDING_SECONDS else None


def returning_person(request: HttpRequest) -> Person:
    """Exchanges the code, and checks the ID token's signature, issuer, audience, expiry and nonce."""
    if "error" in request.GET:
        said = f"{request.GET['error']}: {request.GET.get('error_description', '')}"
        logger.warning("The provider refused a sign-on: %r", said[:LONGEST_LOGGED])
        if request.GET["error"] == "invalid_request":
            raise SignOnFailed(
                f"The server for {settings.OIDC_NAME} does not accept this site's request. "
                "Tell an administrator: the site's log says why."
            )
        raise SignOnFailed(f"Signing in with {settings.OIDC_NAME} was cancelled or refused.")
    with _failures_explained():
        client = _client()
        tokens = client.authorize_access_token(
            request,
            claims_options={
                "iss": {"essential": True, "values": [client.server_metadata["issuer"]]},
                "aud": {"essential": True, "values": [settings.OIDC_CLIENT_ID]},
            },
        )
        if not tokens.get("id_token"):
            raise ValueError("the answer has no ID token")
        claims = dict(tokens["userinfo"])
        return _person({**_missing_profile(client, tokens, claims), **claims})


def _client() -> Any:
    """Made for each request, so that a provider's new keys and addresses are taken up at once."""
    from authlib.integrations.django_client import OAuth  # Slow to load, and few requests need it.

    from odhweb.accounts.provider_client import ProviderClient, signing_algorithms

    issuer = settings.OIDC_ISSUER.rstrip("/")
    client = OAuth().register(
        "provider",
        client_cls=ProviderClient,
        client_id=settings.OIDC_CLIENT_ID,
        client_secret=settings.OIDC_CLIENT_SECRET,
        server_metadata_url=f"{issuer}/.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid profile email",
            "code_challenge_method": "S256",
            "default_timeout": TIMEOUT_SECONDS,
        },
    )
    metadata = client.load_server_metadata()
    if str(metadata.get("issuer")).rstrip("/") != issuer:
        raise ValueError(f"the provider calls itself {metadata.get('issuer')!r}, not {issuer!r}")
    methods = metadata.get("token_endpoint_auth_methods_supported") or ["client_secret_basic"]
    if "client_secret_basic" not in methods:
        client.client_kwargs["token_endpoint_auth_method"] = "client_secret_post"
    listed = metadata.get("id_token_signing_alg_values_supported")
    metadata["id_token_signing_alg_values_supported"] = signing_algorithms(listed)
    return client


def _missing_profile(client: Any, tokens: Mapping[str, Any], claims: Mapping[str, Any]) -> dict[str, Any]:
    """Some providers give names and addresses only at their UserInfo endpoint."""
    has_profile = "email" in claims and ("name" in claims or "family_name" in claims)
    if has_profile or "userinfo_endpoint" not in client.server_metadata:
        return {}
    profile = client.profile(tokens)
    if profile.get("sub") != claims["sub"]:
        raise ValueError("UserInfo describes another subject than the ID token")
    return {claim: profile.get(claim) for claim in PROFILE_CLAIMS}


def _person(claims: Mapping[str, Any]) -> Person:
    subject, authenticated_at = claims["sub"], claims.get("auth_time")
    if not (isinstance(subject, str) and 0 < len(subject) <= 255 and subject.isprintable()):
        raise ValueError(f"the subject {subject!r} is not text of 1 to 255 characters")
    first_name, last_name = _text(claims.get("given_name")), _text(claims.get("family_name"))
    return Person(
        issuer=claims["iss"],
        subject=subject,
        username=_text(claims.get("preferred_username")),
        first_name=first_name,
        last_name=last_name if first_name or last_name else _text(claims.get("name")),
        email=_text(claims.get("email")),
        authenticated_at=authenticated_at if isinstance(authenticated_at, int | float) else None,
    )


def _text(claim: object) -> str:
    if not isinstance(claim, str):
        return ""
    return "".join(character for character in " ".join(claim.split()) if character.isprintable())


def _described(error: Exception) -> str:
    """Authlib's `repr` leaves the description out, and a failed request's leaves out the body."""
    body = getattr(getattr(error, "response", None), "text", "")
    return f"{type(error).__name__}: {error} {body}".strip()[:LONGEST_LOGGED]


@contextmanager
def _failures_explained() -> Iterator[None]:
    from authlib.common.errors import AuthlibBaseError
    from joserfc.errors import JoseError
    from requests import ConnectionError, RequestException, Timeout

    name = settings.OIDC_NAME
    try:
        yield
    except (ConnectionError, Timeout) as error:
        logger.warning("The sign-on provider cannot be reached: %s", error)
        raise SignOnFailed(f"The server for {name} cannot be reached. Try again later.") from error
    # Authlib raises the built-in kinds for an answer of the wrong shape.
    except (
        AuthlibBaseError,
        JoseError,
        RequestException,
        KeyError,
        RuntimeError,
        TypeError,
        ValueError,
    ) as error:
        logger.warning("The sign-on provider's answer was refused: %r", _described(error))
        raise SignOnFailed(
            f"The answer from {name} could not be verified. The server's log says why."
        ) from error
