"""An area gets a building, a floor and a contact. The contact was its door's."""

from django.apps.registry import Apps
from django.db import migrations, models


def take_contacts(apps: Apps, schema_editor: object) -> None:
    areas, doors = (apps.get_model("assessments", name).objects for name in ("Area", "Door"))
    for area_id, contact in doors.exclude(contact="").values_list("area_id", "contact"):
        areas.filter(pk=area_id).update(contact=contact)


def give_contacts_back(apps: Apps, schema_editor: object) -> None:
    areas, doors = (apps.get_model("assessments", name).objects for name in ("Area", "Door"))
    for area_id, contact in areas.exclude(contact="").values_list("pk", "contact"):
        doors.filter(area_id=area_id).update(contact=contact)


class Migration(migrations.Migration):
    dependencies = [("assessments", "0023_snapshot")]

    operations = [
        migrations.AddField("area", "building", models.CharField(blank=True, max_length=200)),
        migrations.AddField("area", "floor", models.CharField(blank=True, max_length=200)),
        migrations.AddField("area", "contact", models.CharField(blank=True, max_length=200)),
        migrations.RunPython(take_contacts, give_contacts_back),
        migrations.RemoveField("door", "contact"),
    ]
