from typing import Any

from django.db import migrations, models


def fill(apps: Any, schema_editor: object) -> None:
    """A message keeps the number that it was sent with, and a paper approval the rules that it shows."""
    apps.get_model("assessments", "Delivery").objects.update(sequence=models.F("pk"))
    if default := apps.get_model("assessments", "DefaultStandard").objects.first():
        apps.get_model("assessments", "PaperApproval").objects.update(standard=default.key)


class Migration(migrations.Migration):
    dependencies = [("assessments", "0017_restores_signs_and_sequences")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
