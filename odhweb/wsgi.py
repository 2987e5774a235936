"""The web application, for gunicorn and for `odhweb serve`."""

from django.core.wsgi import get_wsgi_application

from assessments.calculation import warm_up
from odhweb.startup import prepare_site, warm

prepare_site()
application = get_wsgi_application()
warm("odhweb.urls")
warm_up()
