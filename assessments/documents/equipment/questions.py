"""What a kind of equipment asks, and the questions that several kinds share."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Final, Literal

from assessments.documents.equipment import quantities
from assessments.documents.equipment.rates import Origin
from assessments.documents.schema.common import DURATION, NAME
from assessments.documents.values.fluids import GasOrMixture
from assessments.documents.values.scalars import Choice, Flag
from assessments.documents.values.shapes import JsonSchema, Key, Node, Reading
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import KeyPath, Refused
from odhweb.reading.two_readings import decimal_readings
from odhweb.reading.wording import quoted

UNKNOWN: Final = "unknown"
_NOT_KNOWN = Choice({UNKNOWN: "not known, I do not know, I don't know, ?"})


@dataclass(frozen=True)
class OrUnknown:
    node: Node

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if isinstance(value, str) and _NOT_KNOWN.find(value):
            return UNKNOWN, UNKNOWN
        # The catalogue's own figures have points, which would pass for the author's way of writing.
        both = decimal_readings(value) if isinstance(value, str) else None
        if both and ("." in str(value) or reading.decimals is not Decimals.POINT):
            raise Refused(
                f"This can be read two ways. Write {quoted(both.taken.typed)} or {quoted(both.other.typed)}."
            )
        return self.node.read(value, path, reading)

    def json_schema(self) -> JsonSchema:
        schema = self.node.json_schema()
        if schema.get("type") in ("boolean", "integer"):
            return {"anyOf": [schema, {"type": "string", "enum": [UNKNOWN]}]}
        return schema


@dataclass(frozen=True)
class Question:
    """One key of an entry.

    Left out, it is `default`. Answered with “unknown”, it is `if_unknown`, or else the default too.
    A question with `usual` answers, or a yes or no that is not `for_experts`, is put to everyone.
    """

    name: str
    node: Node
    text: str
    _: KW_ONLY
    label: str = ""  # within a sentence; by default the name
    hint: str = ""
    usual: Mapping[str, str] = field(default_factory=dict)  # each answer, with its words
    default: str | bool | None = None
    if_unknown: str | bool | None = None
    origin: Origin = "assumed"  # of the default
    worse: Literal["more", "less", ""] = "more"
    is_required: bool = False
    for_experts: bool = False
    fed_by: tuple[str, ...] = ()  # the kinds that a supply may be
    needs: str = ""  # the question whose “no” or “never” makes this one idle

    @property
    def words(self) -> str:
        return self.label or self.name.replace("_", " ")

    @property
    def is_flag(self) -> bool:
        return isinstance(self.node, Flag)

    @property
    def is_for_everyone(self) -> bool:
        return not self.for_experts and (bool(self.usual) or self.is_flag or self.name in ("count", "supply"))

    @property
    def may_be_unknown(self) -> bool:
        return self.name not in ("count", "supply") and (self.if_unknown is not None or not self.is_required)

    def reworded(self, text: str = "", **changes: Any) -> "Question":
        return replace(self, text=text or self.text, **changes)

    def value_of(self, answer: str | bool) -> Any:
        return self.node.read(answer, (), Reading({}))[1]

    @property
    def key(self) -> Key:
        return Key(
            self.name,
            OrUnknown(self.node) if self.may_be_unknown else self.node,
            self.text,
            label=self.label,
            required=self.text if self.is_required else "",
            refers_to="equipment" if self.node is NAME else "",
        )


def as_typed(*answers: str) -> dict[str, str]:
    return {answer: answer for answer in answers}


def gas(usual: Mapping[str, str], *, is_required: bool = True) -> Question:
    return Question("gas", GasOrMixture(), "Which gas is it?", usual=usual, is_required=is_required, worse="")


def size(node: Node, text: str, usual: Mapping[str, str], *, name: str = "size", hint: str = "") -> Question:
    """The last of the usual sizes is the largest."""
    return Question(name, node, text, hint=hint, usual=usual, if_unknown=[*usual][-1], is_required=True)


def flag(name: str, text: str, **more: Any) -> Question:
    return Question(name, Flag(), text, **{"default": False, "worse": "", **more})


def fills(text: str, *, default: str = "0", if_unknown: str = "250 /yr") -> Question:
    usual = {
        "0": "Never",
        "4 /yr": "Every 3 months",
        "12 /yr": "Monthly",
        "52 /yr": "Weekly",
        "365 /yr": "Daily",
    }
    return Question(
        "fills",
        quantities.HOW_OFTEN,
        text,
        label="number of fills",
        usual=usual,
        default=default,
        if_unknown=if_unknown,
    )


def supply(text: str, *kinds: str) -> Question:
    return Question("supply", NAME, text, hint="If it is not listed, add it first.", worse="", fed_by=kinds)


CRYOGENS = {"LN2": "Liquid nitrogen", "LHe": "Liquid helium", "LAr": "Liquid argon"}
GASES = {"nitrogen": "Nitrogen", "argon": "Argon", "helium": "Helium", "CO2": "Carbon dioxide"}

COUNT = Question(
    "count", quantities.HOW_MANY, "How many are there, at most?", default="1", origin="typed", worse=""
)
ATTENDED = flag(
    "attended",
    "Does someone always stay until the fill is done?",
    hint="Yes becomes a rule of the room.",
    needs="fills",
)
BY_LIFT = flag("moved_by_lift", "Does it travel in a lift?", label="moved by lift", if_unknown=True)
VENTS_OUTDOORS = flag("vents_outdoors", "Is its relief valve piped to the outside?", for_experts=True)
BOIL_OFF = Question(
    "boil_off", quantities.LOSS, "What boil-off does its maker give?", label="boil-off", default="1.5 %/day"
)
EMPTIES_IN = Question(
    "empties_in", DURATION, "If it loses its vacuum, how long does it take to empty?", label="time to empty"
)
FILL_SIZE = Question(
    "fill_size",
    quantities.LIQUID,
    "How large is the vessel that is filled?",
    label="size of the vessel that is filled",
    default="25 L",
)
FILL_TIME = Question(
    "fill_time",
    DURATION,
    "How long does a fill take?",
    label="time of a fill",
    default="10 min",
    worse="less",
)
FILL_RATE = Question("fill_rate", quantities.LIQUID_FLOW, "What flows with the valve wide open?")
AJAR_FLOW = Question(
    "ajar_flow",
    quantities.LIQUID_FLOW,
    "What flows with the valve left ajar?",
    label="flow of a valve left ajar",
    default="2 L/min",
)
HOSE_BORE = Question("hose_bore", quantities.BORE, "What is the bore of the hose?", default="10 mm")
HOSE_LEAK = Question(
    "hose_leak",
    quantities.HOLE,
    "How large is a leak in the hose?",
    label="hole in the hose",
    default="10 mm^2",
)
VALVE_LEAK_TIME = Question(
    "valve_leak_time",
    DURATION,
    "How long does a leaking valve take to empty one cylinder?",
    label="time in which a leaking valve empties a cylinder",
    default="10 min",
    worse="less",
)
BEHIND_THE_VALVE = (
    Question(
        "use",
        quantities.or_none(quantities.GAS_FLOW),
        "How much gas does each let into the room in normal use?",
        label="gas used",
        usual={"0": "None", "0.2 L/min": "A trickle, as to an incubator: 0.2 L/min"}
        | as_typed("1 L/min", "5 L/min"),
        if_unknown="1 L/min",
        needs="connected",
    ),
    Question("restrictor", quantities.GAS_FLOW, "If it has a flow restrictor, what does that let through?"),
    Question(
        "regulator_flow",
        quantities.GAS_FLOW,
        "What flows if the regulator or a fitting fails?",
        label="flow of a failed regulator or fitting",
        default="50 scfm",
    ),
    Question(
        "fittings",
        quantities.HOW_MANY,
        "How many fittings has each?",
        label="number of fittings",
        default="4",
    ),
    Question(
        "loose_flow",
        quantities.GAS_FLOW,
        "What flows from a joint that is left loose?",
        label="flow of a loose joint",
        default="3 scfm",
    ),
)
