"""The REST routes of the register."""

from django.urls import path

from assessments.register.api import moving, paper_approvals

urlpatterns = [
    path("paper-approvals/", paper_approvals.PaperApprovals.as_view()),
    path("areas/<area_code:code>/move/", moving.Move.as_view()),
]
