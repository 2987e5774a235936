"""The row that says what is to be done, and how far it has come."""

from django.db import models
from django.utils import timezone


class JobState(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


class Job(models.Model):
    kind = models.CharField(max_length=200)
    key = models.CharField(max_length=250, null=True, blank=True)
    payload = models.JSONField(default=dict)
    state = models.CharField(max_length=16, choices=JobState.choices, default=JobState.QUEUED, db_index=True)
    progress = models.PositiveSmallIntegerField(default=0)
    step = models.TextField(blank=True)
    error = models.TextField(blank=True)
    attempts = models.PositiveIntegerField(default=0)
    # Times that it lost its worker or the database. These use up no attempt.
    interruptions = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    run_after = models.DateTimeField(default=timezone.now)
    announced_at = models.DateTimeField(null=True, blank=True)
    started_at = models.DateTimeField(null=True, blank=True)
    alive_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["kind", "key"], name="one_job_a_key")]

    def __str__(self) -> str:
        return f"job {self.pk} ({self.kind})"

    def this_run(self) -> models.QuerySet["Job"]:
        """The row, unless the job was taken from this worker meanwhile."""
        return Job.objects.filter(pk=self.pk, state=JobState.RUNNING, started_at=self.started_at)

    def report(self, progress: int, step: str) -> None:
        """Tells pages how far the job is, from 0 to 100. Inside a transaction they would not see it."""
        self.progress, self.step = max(0, min(100, progress)), step
        self.this_run().update(progress=self.progress, step=step, alive_at=timezone.now())
