import json
from typing import Any

from django.db import migrations

from assessments.documents.gases import as_column, gases_of


def fill(apps: Any, schema_editor: Any) -> None:
    """Gives each area the gases of its approved revision, and the author of its last one as its engineer."""
    areas, revisions = apps.get_model("assessments", "Area"), apps.get_model("assessments", "Assessment")
    for area_id, author_id in dict(
        revisions.objects.order_by("revision").values_list("area", "author")
    ).items():
        areas.objects.filter(pk=area_id).update(responsible=author_id)
    approved = revisions.objects.filter(state="approved").values_list("area", "record__text")
    for area_id, text in approved.iterator(chunk_size=20):
        try:
            gases = gases_of(json.loads(text)["document"])
        except (ValueError, LookupError, TypeError):
            # A damaged record must not stop an upgrade. `odhweb verify` names it.
            continue
        areas.objects.filter(pk=area_id).update(gases=as_column(gases))


class Migration(migrations.Migration):
    dependencies = [("assessments", "0009_paper_register")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
