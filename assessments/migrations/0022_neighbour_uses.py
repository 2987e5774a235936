from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def index_records(apps: Any, schema_editor: Any) -> None:
    """A revision's modes are those of its record, whose text need not be read for this."""
    modes = apps.get_model("assessments", "OperatingMode").objects.filter(external__isnull=False)
    named = {
        (record_id, entry["area"].lower())
        for record_id, entries in modes.values_list("assessment__record", "external").iterator()
        for entry in entries or []
        if entry.get("area")
    }
    use = apps.get_model("assessments", "NeighbourUse")
    use.objects.bulk_create((use(record_id=pk, code=code) for pk, code in sorted(named)), batch_size=500)


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0021_alarms_monitors_and_conditions"),
    ]

    operations = [
        migrations.CreateModel(
            name="NeighbourUse",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(db_index=True, max_length=64)),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="neighbour_uses",
                        to="assessments.record",
                    ),
                ),
            ],
        ),
        migrations.RunPython(index_records, migrations.RunPython.noop),
    ]
