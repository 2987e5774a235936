"""HTTP as it is sent. A client library would hide a body that should not be there."""

import socket


def raw_answer(port, method, path):
    """The headers, and all that follows them until the server closes the connection."""
    with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
        connection.sendall(
            f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n\r\n".encode()
        )
        headers, _, body = connection.makefile("rb").read().partition(b"\r\n\r\n")
    return headers, body
