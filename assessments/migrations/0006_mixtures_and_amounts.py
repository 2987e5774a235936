import json
from typing import Any

from django.db import migrations, models


def quote_gases(apps: Any, schema_editor: Any) -> None:
    """A gas may be a mapping of shares, so its column holds JSON, and each name becomes a JSON string."""
    sources = apps.get_model("assessments", "Source").objects.using(schema_editor.connection.alias)
    quoted = list(sources.only("gas"))
    for source in quoted:
        source.gas = json.dumps(source.gas)
    sources.bulk_update(quoted, ["gas"], batch_size=500)


class Migration(migrations.Migration):
    dependencies = [("assessments", "0005_recalculation_and_kept_warnings")]

    operations = [
        migrations.AddField(model_name="component", name="amount", field=models.TextField(null=True)),
        migrations.AddField(model_name="component", name="sources", field=models.JSONField(null=True)),
        migrations.RunPython(quote_gases),
        migrations.AlterField(model_name="source", name="gas", field=models.JSONField()),
    ]
