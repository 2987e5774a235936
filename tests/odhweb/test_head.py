"""`HEAD`, as waitress puts it on the wire."""

import threading

import pytest
import waitress

from odhweb.head import headers_only
from tests.real.wire import raw_answer


@pytest.mark.parametrize("declared", [[("Content-Length", "11")], []], ids=["whole", "streamed"])
def test_the_answer_has_the_length_of_the_body_and_ends_with_its_headers(declared):
    closed = []

    class Body(list):
        def close(self):
            closed.append(True)

    def application(environ, start_response):
        start_response("200 OK", declared)
        return Body([b"hello ", b"world"])

    server = waitress.create_server(lambda *call: headers_only(application, *call), host="127.0.0.1", port=0)
    threading.Thread(target=server.run, daemon=True).start()
    try:
        headers, body = raw_answer(int(server.effective_port), "HEAD", "/")
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(server.close)
    assert (b"Content-Length: 11" in headers, body, closed) == (True, b"", [True])
