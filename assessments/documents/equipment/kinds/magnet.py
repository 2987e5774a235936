"""A superconducting magnet: NMR, MRI or a cryostat."""

from collections.abc import Iterator

from assessments.documents.equipment import liquid_rows, quantities, rates
from assessments.documents.equipment import questions as ask
from assessments.documents.equipment.quantities import litres
from assessments.documents.equipment.writer import Kind, Remedy, Writer
from assessments.documents.schema.common import DURATION
from assessments.documents.values.scalars import Measured
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import Refused

_VACUUM = "{} loses its vacuum"


def _write(item: Writer) -> None:
    helium = item.source("helium", gas="LHe", inventory=litres(item["helium"]))
    nitrogen = item["nitrogen"] and item.source("nitrogen", gas="LN2", inventory=litres(item["nitrogen"]))
    pipe = item.vent("quench pipe") if item["quench_pipe"] else None
    count = item["count"]

    if not item["vents_outdoors"]:
        liquid_rows.boil_off(item, helium, "helium", "helium", "helium_boil_off")
        if nitrogen:
            liquid_rows.boil_off(item, nitrogen, "nitrogen", "nitrogen", "nitrogen_boil_off")
    quench = {
        "source": helium,
        "count": count,
        "leak": f"100 % over {item.text('quench_time')}",
        "barrier": pipe,
    }
    rate = rates.Rate(item.text("quench_rate"), "typed") if item["quench_rate"] else rates.QUENCH
    item.row("quench", "{} quenches", rate, "helium quench_time", **quench)
    at_once = {"count": count, "leak": "sudden"}
    released = {"sources": [helium, nitrogen]} if nitrogen else {"source": helium}
    vacuum = rates.LIKE_LOSS_OF_VACUUM
    item.row("loss of vacuum", _VACUUM, vacuum, "helium nitrogen", barrier=pipe, **released, **at_once)
    if pipe and nitrogen:
        item.row("loss of vacuum, nitrogen", _VACUUM, vacuum, "nitrogen", source=nitrogen, **at_once)

    if item["fills"]:
        event, uses = "{} quenches during a fill", "fills helium quench_time"
        item.row("quench during a fill", event, rates.QUENCH_ON_FILL, uses, **quench, **item.per_fill)
        dewar = item.source("transport dewar", gas="LHe", inventory=litres(item["transport_dewar"]))
        liquid_rows.filling_loss(item, dewar, "transport_dewar")
        item.row(
            "transport dewar, loss of vacuum",
            "the dewar that fills {} loses its vacuum",
            rates.LOSS_OF_VACUUM,
            "transport_dewar",
            source=dewar,
            **at_once,
            **item.while_filling,
        )
    liquid_rows.lift(item, "the dewar that fills {}")


def _remedies(item: Writer) -> Iterator[Remedy]:
    if not item["quench_pipe"]:
        yield Remedy("A quench pipe on {}", {"quench_pipe": True})


def _read_rate(text: str, decimals: Decimals) -> object:
    if not (per_hour := quantities.HOW_OFTEN.reader(text, decimals)):
        raise Refused("Any magnet can quench. Give how often, such as 1 in 50 years.")
    return per_hour


KIND = Kind(
    "magnet",
    "Magnet",
    "An NMR or MRI magnet, or a cryostat",
    "M12 14h24v20H12zM17 14V6M24 14V3M31 14V6M17 8h14M15 34v10M33 34v10M12 44h6M30 44h6M24 20v8",
    3,
    (
        ask.size(
            quantities.LIQUID,
            "How much liquid helium does it hold?",
            ask.as_typed("40 L", "80 L", "120 L", "250 L", "500 L", "2000 L"),
            name="helium",
            hint="Look in its site planning guide.",
        ),
        ask.Question(
            "nitrogen",
            quantities.or_none(quantities.LIQUID),
            "How much liquid nitrogen does it hold?",
            hint="Add the dewar that tops it up separately.",
            usual={"0": "None"} | ask.as_typed("50 L", "100 L", "200 L", "400 L"),
            if_unknown="400 L",
        ),
        ask.COUNT,
        ask.flag("quench_pipe", "Does a quench pipe lead from it to the outside?"),
        ask.fills("How often is its helium topped up?", default="4 /yr", if_unknown="12 /yr"),
        ask.BY_LIFT.reworded("Does its helium come by lift?"),
        ask.Question(
            "quench_rate",
            Measured(_read_rate, "0.05 /yr", "/yr", scale=quantities.HOURS_A_YEAR),
            "How often does its maker expect a quench?",
        ),
        ask.Question(
            "quench_time",
            DURATION,
            "How long does a quench take?",
            label="time of a quench",
            default="1 min",
            worse="less",
        ),
        ask.BOIL_OFF.reworded(
            "What helium boil-off does its maker give?",
            name="helium_boil_off",
            label="helium boil-off",
            default="0.5 %/day",
        ),
        ask.BOIL_OFF.reworded(
            "What nitrogen boil-off does its maker give?",
            name="nitrogen_boil_off",
            label="nitrogen boil-off",
            default="7 %/day",
        ),
        ask.VENTS_OUTDOORS.reworded("Is its boil-off piped away?"),
        ask.Question(
            "transport_dewar", quantities.LIQUID, "How large is the dewar that fills it?", default="100 L"
        ),
        ask.FILL_TIME.reworded(default="30 min"),
    ),
    _write,
    _remedies,
)
