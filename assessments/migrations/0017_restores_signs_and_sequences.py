from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0016_spaces_and_barriers"),
    ]

    operations = [
        migrations.AddField(
            model_name="approval",
            name="accepted",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="area",
            name="restored_at",
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="delivery",
            name="sequence",
            field=models.BigIntegerField(db_index=True, default=0),
        ),
        migrations.AddField(
            model_name="paperapproval",
            name="standard",
            field=models.CharField(default="feshm-5064", max_length=64),
        ),
        migrations.AddField(
            model_name="postedsign",
            name="has_old_key",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="submission",
            name="needs_exception_today",
            field=models.BooleanField(default=False),
        ),
    ]
