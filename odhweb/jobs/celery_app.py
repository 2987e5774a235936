"""The Celery app, which is all that a sender needs. `odhweb.celery` adds what a worker does."""

from celery import Celery

from odhweb.jobs.registry import Lane
from odhweb.startup import prepare_site

prepare_site()

app = Celery("odhweb")
app.config_from_object("django.conf:settings", namespace="CELERY")
# A worker that names no queue serves them all.
app.conf.task_queues = {lane.value: {"routing_key": lane.value} for lane in Lane}
