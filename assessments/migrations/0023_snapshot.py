from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("assessments", "0022_neighbour_uses")]

    operations = [migrations.RenameField(model_name="area", old_name="standing", new_name="snapshot")]
