"""The web application, for gunicorn and for `odhweb serve`."""

import gc
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIEnvironment

from django.core.wsgi import get_wsgi_application

from assessments.calculation import warm_up
from odhweb.head import headers_only
from odhweb.startup import prepare_site, warm

prepare_site()
_django = get_wsgi_application()
warm("hosting.urls")
warm_up()
# What is loaded by now stays. Otherwise a large request would have the collector search it again and again.
gc.freeze()


def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    # Django decodes the query with the body's charset, and fails on odd parameters before a view can refuse.
    # Only a form's boundary is needed: pages are UTF-8, and the API finds a body's encoding itself.
    media_type, *parameters = environ.get("CONTENT_TYPE", "").split(";")
    if parameters:
        kept = (each for each in parameters if each.strip().lower().startswith("boundary="))
        environ["CONTENT_TYPE"] = ";".join([media_type, *kept])
    if environ["REQUEST_METHOD"] == "HEAD":
        return headers_only(_django, environ, start_response)
    return _django(environ, start_response)
