"""Rows that all vessels and lines of cold liquid share."""

from collections.abc import Iterator
from typing import Any

from assessments.calculation.inputs import Fluid
from assessments.calculation.releases.mixtures import gas_name
from assessments.documents.equipment import rates
from assessments.documents.equipment.quantities import flow_text, litres
from assessments.documents.equipment.writer import Part, Remedy, Writer

CRYOGENS = ("nitrogen", "helium", "argon", "neon", "krypton", "xenon", "hydrogen", "deuterium", "methane")
# University of Oxford, policy statement S4/03, appendix 1.
_AGEING, _FILLING_LOSS = 2, 0.1


def require_cryogen(item: Writer) -> None:
    if item.gas not in CRYOGENS or item["gas"].phase == "gas":
        what = "a gas" if item.gas in CRYOGENS else gas_name(item.gas)
        item.refuse("gas", f"This holds a cold liquid, such as LN2, LHe or LAr. It cannot hold {what}.")


def boil_off(item: Writer, source: str, gas: Fluid, size: str = "size", loss: str = "boil_off") -> None:
    """All vessels boil off together, so several of them are one more source."""
    count, flow = item["count"], item[loss]
    if count > 1:
        part = f"all the {gas_name(gas)}"
        source = item.source(part, gas=gas_name(gas), inventory=litres(item[size], count))
    item.row(
        "boil-off" if size == "size" else f"{size} boil-off",
        "{} boils off" if size == "size" else f"the {size} in {{}} boils off",
        None,
        f"{size} {loss}",
        source=source,
        leak=flow_text(flow, gas, _AGEING * (1 if flow.unit == "share_per_s" else count)),
        basis="The boil-off is doubled for ageing.",
    )


def loss_of_vacuum(item: Writer, source: str, rate: rates.Rate = rates.LOSS_OF_VACUUM) -> None:
    leak = f"100 % over {item.text('empties_in')}" if item["empties_in"] else "sudden"
    uses = "size empties_in"
    item.row(
        "loss of vacuum", "{} loses its vacuum", rate, uses, source=source, count=item["count"], leak=leak
    )


def filling_loss(item: Writer, source: str, size: str = "fill_size", **keys: Any) -> None:
    item.row(
        "filling loss",
        "liquid boils away during a fill at {}",
        None,
        f"fills {size} fill_time",
        source=source,
        leak=f"{litres(item[size], _FILLING_LOSS)} over {item.text('fill_time')}",
        basis="A fill loses a tenth of the vessel that is filled.",
        **{"count": item["count"], **item.per_fill, **keys},
    )


def through_the_hose(item: Writer) -> Part:
    return {"orifice": {"diameter": item.text("hose_bore")}}


def hose(item: Writer, **keys: Any) -> None:
    leak = {"orifice": {"area": item.text("hose_leak")}}
    keys["count"] = item["count"]
    item.row("hose leaks", "the hose of {} leaks", rates.HOSE_LEAKS, "hose_leak", leak=leak, **keys)
    parted = through_the_hose(item)
    item.row("hose parts", "the hose of {} parts", rates.HOSE_PARTS, "hose_bore", leak=parted, **keys)


def wide_open(item: Writer, gas: Fluid, otherwise: Part | None = None) -> tuple[str, object]:
    """The answer that gives the flow through an open valve, and that leak."""
    if item["fill_rate"]:
        return "fill_rate", flow_text(item["fill_rate"], gas)
    return ("", otherwise) if otherwise else ("hose_bore", through_the_hose(item))


def valve_left_open(item: Writer, gas: Fluid, otherwise: Part | None = None, **keys: Any) -> None:
    leak: object
    if item["attended"]:
        item.conditions.append(f"Someone stays with each fill at “{item.name}” until its valve is shut.")
        how, (uses, leak) = "ajar", ("ajar_flow", flow_text(item["ajar_flow"], gas))
    else:
        how, (uses, leak) = "open", wide_open(item, gas, otherwise)
    event = f"the valve of {{}} is left {how} after a fill"
    item.row_after_fills(
        f"valve left {how}", event, rates.OMISSION, uses, count=item["count"], leak=leak, **keys
    )


def lift(item: Writer, what: str = "{}") -> None:
    if item["moved_by_lift"]:
        item.conditions.append(f"Nobody rides in a lift with {what.replace('{}', f'“{item.name}”')}.")


def smaller(item: Writer, words: str) -> Iterator[Remedy]:
    """Each usual size below the entry's own, the largest first."""
    question, own = item.entry.kind.asks["size"], item["size"]
    for text in reversed(list(question.usual)):
        other = question.value_of(text)
        if other.unit == own.unit and other.value < own.value:
            yield Remedy(words.replace("SIZE", text), {"size": text})


def attended_fills(item: Writer) -> Iterator[Remedy]:
    if "attended" in item.figures and not item["attended"]:
        yield Remedy("Someone stays with each fill at {}", {"attended": True})
