"""A small OpenID Connect provider on loopback. It can give the wrong answers that a real one will not."""

import base64
import hashlib
import html
import json
import secrets
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey

CLIENT_ID, CLIENT_SECRET = "odhweb-tests", "secret-of-the-test-client"
KEY, OTHER_KEY = (RSAKey.generate_key(2048, {"kid": "first"}) for _ in range(2))

NEWCOMER = {
    "sub": "248289761001",
    "preferred_username": "newcomer",
    "given_name": "New",
    "family_name": "Comer",
    "email": "newcomer@lab.example",
    "email_verified": True,
}


def unpadded(data):
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def as_jwt(claims, key):
    if key is None:
        header = {"alg": "none", "kid": "first"}
        return "".join(f"{unpadded(json.dumps(part).encode())}." for part in (header, claims))
    return jwt.encode({"alg": "RS256", "kid": "first"}, claims, key)


class Provider:
    """Shows a sign-in page when it has no session, or when `prompt=login` asks for one."""

    def __init__(self):
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.provider = self
        self.issuer = f"http://127.0.0.1:{self._server.server_port}"
        self.reset()

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def reset(self):
        self.person = dict(NEWCOMER)
        self.authenticated_at = None
        self.honours_prompt = True
        self.key = KEY
        # What a test changes in the discovery document, the ID token and UserInfo. None leaves a claim out.
        self.metadata, self.claims, self.userinfo = {}, {}, {}
        self.gives_id_token = True
        # It compares Basic credentials without decoding them, as some providers do.
        self.secret = CLIENT_SECRET
        self.refuses_max_age = False
        # Makes a JWT of the UserInfo claims.
        self.sign_userinfo = None
        self.access_token = "access"
        self.requests, self.grants = [], {}

    @property
    def settings(self):
        return {"OIDC_ISSUER": self.issuer, "OIDC_CLIENT_ID": CLIENT_ID, "OIDC_CLIENT_SECRET": CLIENT_SECRET}

    def discovery(self):
        return {
            "issuer": self.issuer,
            "authorization_endpoint": f"{self.issuer}/authorize",
            "token_endpoint": f"{self.issuer}/token",
            "userinfo_endpoint": f"{self.issuer}/userinfo",
            "jwks_uri": f"{self.issuer}/keys",
            "id_token_signing_alg_values_supported": ["RS256", "none"],
            "token_endpoint_auth_methods_supported": ["client_secret_basic"],
        } | self.metadata

    def needs_sign_in(self, query):
        return self.authenticated_at is None or (self.honours_prompt and query.get("prompt") == "login")

    def grant(self, query):
        assert (query["client_id"], query["response_type"]) == (CLIENT_ID, "code")
        assert "openid" in query["scope"].split()
        assert query["code_challenge_method"] == "S256"
        if self.refuses_max_age and "max_age" in query:
            refusal = {
                "error": "invalid_request",
                "error_description": "No max_age.",
                "state": query["state"],
            }
            return f"{query['redirect_uri']}?{urlencode(refusal)}"
        code = secrets.token_urlsafe()
        self.grants[code] = query
        return f"{query['redirect_uri']}?{urlencode({'code': code, 'state': query['state']})}"

    def exchange(self, form, authorization):
        if "client_secret_basic" in self.discovery()["token_endpoint_auth_methods_supported"]:
            credentials = base64.b64decode(authorization.removeprefix("Basic ")).decode()
        else:
            credentials = f"{form.get('client_id')}:{form.get('client_secret')}"
        if credentials != f"{CLIENT_ID}:{self.secret}":
            return 401, {"error": "invalid_client"}
        query = self.grants.pop(form.get("code"), None)
        challenge = unpadded(hashlib.sha256(form.get("code_verifier", "").encode()).digest())
        if not query or (query["code_challenge"], query["redirect_uri"]) != (challenge, form["redirect_uri"]):
            return 400, {"error": "invalid_grant"}
        tokens = {"access_token": self.access_token, "token_type": "Bearer", "expires_in": 300}
        return 200, tokens | ({"id_token": self._id_token(query)} if self.gives_id_token else {})

    def _id_token(self, query):
        now = int(time.time())
        claims = {"iss": self.issuer, "aud": CLIENT_ID, "iat": now, "exp": now + 300, "nonce": query["nonce"]}
        if "max_age" in query or "auth_time" in query.get("claims", ""):
            claims["auth_time"] = int(self.authenticated_at)
        claims = {name: value for name, value in (claims | self.person | self.claims).items() if value}
        return as_jwt(claims, self.key)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, address = self.server.provider, urlsplit(self.path)
        query = dict(parse_qsl(address.query))
        if address.path == "/.well-known/openid-configuration":
            self.send_json(200, provider.discovery())
        elif address.path == "/keys":
            self.send_json(200, {"keys": [KEY.as_dict(private=False)]})
        elif address.path == "/userinfo" and self.headers["Authorization"] != "Bearer access":
            self.send(
                401, "", {"WWW-Authenticate": 'Bearer error="invalid_token", error_description="Revoked."'}
            )
        elif address.path == "/userinfo" and provider.sign_userinfo:
            token = provider.sign_userinfo(provider.person | provider.userinfo)
            self.send(200, token, {"Content-Type": "application/jwt; charset=utf-8"})
        elif address.path == "/userinfo":
            self.send_json(200, provider.person | provider.userinfo)
        elif address.path == "/authorize":
            provider.requests.append(query)
            if provider.needs_sign_in(query):
                page = (
                    '<link rel="icon" href="data:,">'
                    f'<form method="post" action="{html.escape(self.path)}"><button>Let me in</button></form>'
                )
                self.send(200, page, {"Content-Type": "text/html"})
            else:
                self.send(302, "", {"Location": provider.grant(query)})
        else:
            self.send_json(404, {})

    def do_POST(self):
        provider, address = self.server.provider, urlsplit(self.path)
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"] or 0)).decode()))
        if address.path == "/token":
            self.send_json(*provider.exchange(form, self.headers["Authorization"] or ""))
        else:
            provider.authenticated_at = time.time()
            self.send(303, "", {"Location": provider.grant(dict(parse_qsl(address.query)))})

    def send_json(self, status, value):
        self.send(status, json.dumps(value), {"Content-Type": "application/json"})

    def send(self, status, text, headers):
        self.send_response(status)
        for name, value in (headers | {"Content-Length": len(text.encode())}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass
