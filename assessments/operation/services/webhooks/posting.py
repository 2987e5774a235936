"""One signed POST, as the Standard Webhooks specification 1.0.0 describes it."""

import base64
import hmac
import secrets
import socket
import ssl
import threading
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from urllib.parse import urlsplit

from odhweb import __version__

TIME_OUT_S = 10.0
_SECRET_PREFIX = "whsec_"


@dataclass(frozen=True, slots=True)
class Answer:
    """Only the receiver's status code is kept, so the log cannot be used to read another server."""

    was_accepted: bool
    in_words: str


def new_secret() -> str:
    return _SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def signature(secret: str, message_id: str, timestamp: int, body: bytes) -> str:
    key = base64.b64decode(secret.removeprefix(_SECRET_PREFIX))
    digest = hmac.digest(key, f"{message_id}.{timestamp}.".encode() + body, "sha256")
    return f"v1,{base64.b64encode(digest).decode()}"


def post_signed(url: str, secret: str, message_id: str, body: bytes) -> Answer:
    timestamp = int(time.time())
    headers = {
        "Content-Type": "application/json",
        "User-Agent": f"odhweb/{__version__}",
        "webhook-id": message_id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": signature(secret, message_id, timestamp, body),
    }
    try:
        code = _status_code(url, body, headers)
    except TimeoutError:
        return Answer(False, f"No answer within {TIME_OUT_S:g} s")
    except ssl.SSLCertVerificationError as error:
        return Answer(False, f"Certificate not trusted: {error.verify_message}")
    except OSError as error:
        return Answer(False, f"No connection: {error.strerror or error}")
    except HTTPException:
        return Answer(False, "The answer is not HTTP")
    if 300 <= code < 400:
        return Answer(False, f"HTTP {code}: a redirect is not followed")
    return Answer(200 <= code < 300, f"HTTP {code}")


def _status_code(url: str, body: bytes, headers: dict[str, str]) -> int:
    """http.client follows no redirect, takes no proxy or password from the environment, and reads no body."""
    address = urlsplit(url)
    kind = HTTPSConnection if address.scheme == "https" else HTTPConnection
    target = (address.path or "/") + (f"?{address.query}" if address.query else "")
    with closing(kind(address.netloc, timeout=TIME_OUT_S)) as connection:
        connection.connect()
        # The socket's own time-out starts again at each byte, so a trickle would hold a worker for ever.
        was_cut = threading.Event()
        deadline = threading.Timer(TIME_OUT_S, _cut, [connection.sock, was_cut])
        deadline.start()
        try:
            connection.request("POST", target, body, headers)
            with connection.getresponse() as response:
                return response.status
        finally:
            deadline.cancel()
            if was_cut.is_set():
                raise TimeoutError


def _cut(line: socket.socket, was_cut: threading.Event) -> None:
    was_cut.set()
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)
