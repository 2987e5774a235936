"""Pages of the failure-rate library."""

from django.urls import URLPattern, URLResolver, include, path, re_path

from failurerates.views import drafting, editions, experience, library

_RATE = r"(?P<key>[\w./-]+)"

_edition = [
    path("", editions.edition, name="edition"),
    path("rates.csv", editions.edition_table, name="edition-table"),
    path("publish/", editions.publish, name="publish-edition"),
    path("discard/", editions.discard, name="discard-edition"),
    path("describe/", drafting.describe, name="describe-edition"),
    path("add/", drafting.new_rate, name="new-rate"),
    path("add/<int:record_pk>/", drafting.draft_derived_rate, name="draft-derived-rate"),
    path("import/", drafting.import_table, name="import-rates"),
]

_experience = [
    path("", experience.population_list, name="experience"),
    path("new/", experience.new_population, name="new-population"),
    path("<int:pk>/", experience.population, name="population"),
    path("<int:pk>/rename/", experience.rename, name="rename-population"),
    path("<int:pk>/remove/", experience.remove_population, name="remove-population"),
    path("<int:pk>/service/", experience.add_service, name="add-service"),
    path("<int:pk>/modes/new/", experience.failure_mode, name="new-failure-mode"),
    path("<int:pk>/modes/<int:record_pk>/", experience.failure_mode, name="edit-failure-mode"),
    path("modes/<int:pk>/failures/", experience.record_failure, name="record-failure"),
    path("modes/<int:pk>/remove/", experience.remove_failure_mode, name="remove-failure-mode"),
    path("failures/<int:pk>/remove/", experience.remove_failure, name="remove-failure"),
    path("service/<int:pk>/remove/", experience.remove_service, name="remove-service"),
]

_library: list[URLPattern | URLResolver] = [
    path("", library.library, name="library"),
    re_path(rf"^rate/{_RATE}/$", library.rate, name="rate"),
    re_path(rf"^edit-rate/{_RATE}/$", drafting.edit_rate, name="edit-rate"),
    re_path(rf"^remove-rate/{_RATE}/$", drafting.remove_rate, name="remove-rate"),
    path("editions/", editions.edition_list, name="editions"),
    path("editions/<slug:key>/", include(_edition)),
    path("new-edition/", drafting.new_edition, name="new-edition"),
    path("new-edition/<int:record_pk>/", drafting.new_edition, name="new-edition-from-record"),
    path("experience/", include(_experience)),
]

urlpatterns = [path("failure-rates/", include(_library))]
