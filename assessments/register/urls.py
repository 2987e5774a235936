"""The addresses of the pages of the register."""

from django.urls import path

from assessments.register.views import bulk_import, hand_over, moving, paper

urlpatterns = [
    path("paper/new/", paper.new, name="paper-new"),
    path("paper/import/", bulk_import.bulk_import, name="paper-import"),
    path("paper/template.csv", bulk_import.template, name="paper-template"),
    path("paper/<int:pk>.pdf", paper.download, name="paper-pdf"),
    path("areas/<area_code:code>/reassess/", paper.reassess, name="reassess"),
    path("areas/<area_code:code>/move/", moving.move, name="move-area"),
    path("areas/<area_code:code>/responsible/", moving.set_responsible, name="set-responsible"),
    path("hand-over/", hand_over.people, name="hand-overs"),
    path("hand-over/nobody/", hand_over.person, name="hand-over"),
    path("hand-over/<int:pk>/", hand_over.person, name="hand-over"),
]
