"""The Celery app: `celery --app odhweb.celery worker` does the jobs, and `… beat` is their timer."""

from celery import Celery, signals

from odhweb.startup import prepare_site, warm

prepare_site()

app = Celery("odhweb")
app.config_from_object("django.conf:settings", namespace="CELERY")


@signals.worker_init.connect
def warm_before_forking(**_: object) -> None:
    warm("CoolProp.CoolProp", "matplotlib.figure", "weasyprint")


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
