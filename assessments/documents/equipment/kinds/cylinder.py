"""Gas cylinders: stored, connected one by one, or joined on a manifold."""

from collections.abc import Iterator

from assessments.documents.equipment import gas_rows, liquid_rows, quantities
from assessments.documents.equipment import questions as ask
from assessments.documents.equipment.writer import Kind, Remedy, Writer


def _write(item: Writer) -> None:
    gas_rows.require_gas(item)
    count = item["count"]
    joined = count if item["manifold"] else 1
    # Where nobody knows, the worse of both holds: all the gas at once, and a regulator on each cylinder.
    regulators = 1 if item["manifold"] and item.given("manifold") else count
    source = gas_rows.cylinders(item, joined)

    gas_rows.cylinder_fails(item, source, joined)
    if item["connected"]:
        vent = item.vent("vent line") if item["vents_outdoors"] else ""
        gas_rows.connected(item, source, item.gas, regulators, "changes", vent)
    if (item["connected"] or item.given("use")) and item["use"]:
        all_of_them = source if joined == count else gas_rows.cylinders(item, count, "all cylinders")
        gas_rows.gas_used(item, all_of_them, item.gas, regulators)
    liquid_rows.lift(item)


def _remedies(item: Writer) -> Iterator[Remedy]:
    yield from gas_rows.a_restrictor(item)
    if item["manifold"] and item["count"] > 1:
        yield Remedy("The cylinders of {} not joined together", {"manifold": False})
    yield from liquid_rows.smaller(item, "Smaller cylinders, of SIZE, in place of {}")


KIND = Kind(
    "cylinder",
    "Gas cylinders",
    "Bottles of compressed gas, in use or in store",
    "M22 4h4v6h-4zM19 4h10M22 10c-4 1-6 4-6 8v26h16V18c0-4-2-7-6-8M16 22h16M26 7h6",
    2,
    (
        ask.gas(ask.GASES),
        ask.size(
            quantities.CONTENTS,
            "How large is one cylinder?",
            {
                "10 L at 200 bar": "Knee high: 10 L at 200 bar",
                "20 L at 200 bar": "Hip high: 20 L at 200 bar",
                "50 L at 200 bar": "Shoulder high: 50 L at 200 bar",
                "34 kg": "Shoulder high, of carbon dioxide: 34 kg",
                "50 L at 300 bar": "Shoulder high: 50 L at 300 bar",
            },
            hint="For carbon dioxide, go by the weight on its label.",
        ),
        ask.COUNT,
        ask.flag("connected", "Is a regulator or a pipe connected?", default=True),
        ask.flag(
            "manifold", "Are several joined, so that they empty together?", if_unknown=True, needs="count"
        ),
        ask.BY_LIFT,
        *ask.BEHIND_THE_VALVE,
        ask.Question(
            "changes",
            quantities.HOW_OFTEN,
            "How often is each changed?",
            label="number of changes",
            default="12 /yr",
        ),
        ask.VENTS_OUTDOORS,
        ask.VALVE_LEAK_TIME,
    ),
    _write,
    _remedies,
)
