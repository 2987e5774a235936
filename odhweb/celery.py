"""The Celery app: `celery --app odhweb.celery worker` does the jobs, and `… beat` is their timer."""

from celery import Celery

from odhweb.startup import prepare_site

prepare_site()

app = Celery("odhweb")
app.config_from_object("django.conf:settings", namespace="CELERY")


@app.task(name="odhweb.run_job")
def run_job(job_id: int) -> None:
    from odhweb.jobs import running

    if job := running.claim(job_id):
        with running.showing_life(job):
            running.run(job)


@app.task(name="odhweb.keep_up")
def keep_up() -> None:
    from odhweb.jobs import upkeep

    upkeep.keep_up()
