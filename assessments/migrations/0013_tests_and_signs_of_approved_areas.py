import json
from typing import Any

from django.db import migrations


def tested_safeguards(document: dict[str, Any]) -> list[str]:
    """Those in service in any mode whose unavailability rests on a test at intervals."""
    modes = document.get("modes", [])
    fans = [
        fan
        for fan in document.get("fans", [])
        if any(mode.get("fans", {}).get(fan["name"], fan.get("count", 1)) for mode in modes or [{}])
    ]
    sources = [(source["name"], source) for source in document.get("sources", [])]
    sources += [changed for mode in modes for changed in mode.get("sources", {}).items()]
    parts = [
        *((f"Fan: {fan['name']}", fan, "unavailability") for fan in fans),
        *(
            (f"Isolation valve: {name}", each["isolation"], "unavailability")
            for name, each in sources
            if "isolation" in each
        ),
        ("Oxygen detection", document.get("detection"), "unavailability"),
        ("Electrical power", document.get("power"), "unavailability"),
        ("Backup power", document.get("power"), "backup_unavailability"),
    ]
    tested = {name for name, part, key in parts if isinstance(part, dict) and isinstance(part.get(key), dict)}
    return [name for name in dict.fromkeys(name for name, _, _ in parts) if name in tested]


def fill(apps: Any, schema_editor: object) -> None:
    """Lists each approved area's tested safeguards, none tracked yet, and assumes that its sign is right."""
    areas, signs = apps.get_model("assessments", "Area"), apps.get_model("assessments", "PostedSign")
    approved = apps.get_model("assessments", "Assessment").objects.filter(state="approved")
    for area_id, text in approved.values_list("area", "record__text").iterator(chunk_size=20):
        area = areas.objects.get(pk=area_id)
        is_in_mode = area.class_in_current_mode is not None and area.mode_until is None
        odh_class = area.class_in_current_mode if is_in_mode else area.class_in_any_mode
        if odh_class is not None and not area.is_demonstration:
            signs.objects.create(area=area, odh_class=odh_class, known_class=odh_class)
        try:
            tests = [{"safeguard": name} for name in tested_safeguards(json.loads(text)["document"])]
        except (ValueError, LookupError, TypeError):
            # A damaged record must not stop an upgrade. `odhweb verify` names it.
            continue
        if tests:
            areas.objects.filter(pk=area_id).update(standing=area.standing | {"tests": tests})


class Migration(migrations.Migration):
    dependencies = [("assessments", "0012_test_log")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
