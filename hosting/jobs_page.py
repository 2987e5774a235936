"""The administrator's list of jobs that wait or have failed."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from odhweb.accounts import audit
from odhweb.accounts.access import administrator
from odhweb.acting import page_of
from odhweb.jobs import Job, JobState, retry
from odhweb.jobs.health import jobs_health


@require_safe
def jobs(request: HttpRequest) -> HttpResponse:
    administrator(request)
    unfinished = Job.objects.exclude(state=JobState.DONE).order_by("-pk")
    page = page_of(request, unfinished, 50)
    return render(request, "hosting/jobs.html", {"page": page, "health": jobs_health()})


@require_POST
@transaction.atomic
def retry_job(request: HttpRequest, pk: int) -> HttpResponse:
    user = administrator(request)
    job = get_object_or_404(Job.objects.select_for_update(), pk=pk)
    if job.state == JobState.FAILED:
        retry(job)
        audit.log(user=user, action="job-retried", summary=f"Started {job} again.")
        messages.success(request, f"Job {pk} is queued again.")
    else:
        messages.info(request, f"Job {pk} is {job.state} already.")
    return redirect("jobs")
