import json
import re
import unicodedata
from typing import Any

from django.db import migrations

# The gases as they were named when this migration was written.
FORMULAS = {
    "helium": ["He", "He4", "4He", "helium 4"],
    "nitrogen": ["N2"],
    "argon": ["Ar"],
    "neon": ["Ne"],
    "krypton": ["Kr"],
    "xenon": ["Xe"],
    "SF6": ["sulfur hexafluoride", "sulphur hexafluoride"],
    "CO2": ["carbon dioxide"],
    "hydrogen": ["H2"],
    "deuterium": ["D2"],
    "methane": ["CH4"],
    "ethane": ["C2H6"],
    "isobutane": ["iC4H10", "i-butane", "R600a"],
    "CF4": ["R14", "tetrafluoromethane", "carbon tetrafluoride"],
    "R134a": ["HFC134a", "C2H2F4", "tetrafluoroethane"],
}
FORMS = [
    "{}",
    "L{}",
    "liquid {}",
    "liq {}",
    "{} liquid",
    "{} (liquid)",
    "G{}",
    "gaseous {}",
    "{} gas",
    "{} (gas)",
]
TRADE_NAMES = {
    **{name: ["nitrogen"] for name in ("LN", "LIN", "GN", "GAN", "OFN", "IG-100")},
    **{name: ["nitrogen", "argon"] for name in ("IG-55", "Argonite")},
    **{name: ["nitrogen", "argon", "CO2"] for name in ("IG-541", "Inergen")},
    "IG-01": ["argon"],
    "dry ice": ["CO2"],
    "P10": ["argon", "methane"],
}


def folded(text: str) -> str:
    return re.sub(r"[\s_.()‐-―−-]", "", unicodedata.normalize("NFKC", text)).casefold()


PARTS = {
    folded(form.format(name)): [gas]
    for gas, formulas in FORMULAS.items()
    for name in [gas, *formulas]
    for form in FORMS
} | {folded(name): parts for name, parts in TRADE_NAMES.items()}
NAMES = re.compile("|".join(sorted(PARTS, key=len, reverse=True)))


def parts_of(typed: str | dict[str, str]) -> list[str]:
    """Beside its names, a mixture has only shares and signs. A gas that is not known stays as it was typed."""
    if isinstance(typed, dict):
        return [part for name in typed for part in parts_of(name)]
    text = folded(re.sub(" and | in ", "+", typed, flags=re.IGNORECASE))
    if re.search("[a-z]", NAMES.sub("", text)):
        return [typed.replace("|", " ")]
    return [part for name in NAMES.findall(text) for part in PARTS[name]]


def gases_column(document: dict[str, Any]) -> str:
    """Of every source, in any mode, as “|argon|methane|”."""
    changes = [each for mode in document.get("modes", []) for each in mode.get("sources", {}).values()]
    sources = [*document.get("sources", []), *changes]
    names = {part for source in sources if "gas" in source for part in parts_of(source["gas"])}
    joined = "|".join(sorted(names, key=lambda name: (name.casefold(), name)))
    return joined and f"|{joined}|"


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
            gases = gases_column(json.loads(text)["document"])
        except (ValueError, LookupError, TypeError):
            # A damaged record must not stop an upgrade. `odhweb verify` names it.
            continue
        areas.objects.filter(pk=area_id).update(gases=gases)


class Migration(migrations.Migration):
    dependencies = [("assessments", "0009_paper_register")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
