"""The addresses of the pages of review."""

from django.urls import path

from assessments.review.views import cases, review, review_actions

urlpatterns = [
    path("assessments/<int:pk>/review/", review.review, name="review"),
    path("assessments/<int:pk>/answers/", review_actions.save_answers, name="save-answers"),
    path("assessments/<int:pk>/take-case/", cases.take, name="take-case"),
    path("assessments/<int:pk>/submit/", review_actions.submit, name="submit"),
    path("assessments/<int:pk>/sign/", review_actions.sign, name="sign"),
    path("assessments/<int:pk>/return/", review_actions.return_to_author, name="return"),
    path("assessments/<int:pk>/withdraw/", review_actions.withdraw, name="withdraw"),
    path("assessments/<int:pk>/discard/", review_actions.discard, name="discard"),
    path("assessments/<int:pk>/comments/", review_actions.comment, name="comment"),
    path("assessments/<int:pk>/comments/resolve/", review_actions.resolve, name="resolve"),
]
