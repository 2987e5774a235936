"""A row of the component table."""

from dataclasses import dataclass
from typing import Literal

from assessments.documents.schema.common import (
    DURATION,
    MAX_MODES,
    MAX_NAMED,
    NAME,
    NEEDS_NAME,
    NOTE,
    WRITTEN_BY,
    quantity,
)
from assessments.documents.schema.leaks import LEAK
from assessments.documents.values import amounts, measures
from assessments.documents.values.rates import Rate
from assessments.documents.values.scalars import Count, Flag, Measured, Number
from assessments.documents.values.shapes import Group, Key, ListOf
from odhweb.reading.limits import MAX_ENTRIES
from odhweb.reading.quantities import LENGTH

MAX_COMPONENTS = MAX_ENTRIES
ERROR_FACTOR = Number(least=1, most=1000)


@dataclass(frozen=True, kw_only=True)
class RowKey(Key):
    """A column that is not `usual` shows once it is used. The note groups values by what they are `about`."""

    width_px: int = 100
    usual: bool = False
    about: Literal["place", "rate", "release"] = "release"


ROW_KEYS = (
    RowKey(
        "name",
        NAME,
        "What fails, such as Fill valves. Names may repeat.",
        example="Fill valves",
        required=NEEDS_NAME,
        width_px=170,
        usual=True,
    ),
    RowKey(
        "failure_mode",
        NAME,
        "How it fails, such as external leak. Each way takes its own row.",
        example="external leak",
        width_px=122,
        usual=True,
    ),
    RowKey(
        "source",
        NAME,
        "What escapes. With none, a plain gas flow never runs out.",
        example="LN2 dewar",
        refers_to="sources",
        width_px=115,
        usual=True,
        about="place",
    ),
    RowKey(
        "sources",
        ListOf(NAME, MAX_NAMED),
        "In place of one source: all that are released at once, as by an earthquake.",
        prompt="Several sources",
        example=["LN2 dewar", "Magnet"],
        refers_to="sources",
        width_px=150,
        about="place",
    ),
    RowKey(
        "count", Count(), "How many such items there are.", example=12, empty="1", width_px=64, usual=True
    ),
    RowKey(
        "failure_rate",
        Rate(),
        "Of one item. Type words to search the library, "
        "or a rate such as 1e-8 /h, 2 /yr or 3e-2 /demand, with its basis.",
        width_px=238,
        usual=True,
    ),
    RowKey(
        "demands",
        Measured(measures.read_demands, "20 /yr", "/yr", scale=8760),
        "With a rate per demand: how often each item is used, such as 20 /yr. "
        "On a planned row: how often it happens.",
        width_px=105,
        about="rate",
    ),
    RowKey(
        "times",
        Count(most=100_000, least=1),
        "On a planned row with demands: the most times that it happens in a day, such as 12.",
        prompt="Times a day, at most",
        example=12,
        width_px=84,
        about="rate",
    ),
    RowKey(
        "length",
        quantity(LENGTH, "m", "30 m", may_be_zero=True),
        "With a rate per length: the length of each item, such as 30 m.",
        width_px=80,
        about="rate",
    ),
    RowKey(
        "diameter_to_wall",
        Number(least=1, most=100_000),
        "With a weld rate that asks for it: the pipe's diameter over its wall thickness.",
        prompt="Diameter / wall",
        example=12,
        width_px=86,
        about="rate",
    ),
    RowKey(
        "conditional_probability",
        Number(),
        "The chance, from 0 to 1, that the failure leads to this leak. Give its basis.",
        example=0.1,
        empty="1",
        width_px=102,
        about="rate",
    ),
    RowKey(
        "isolated", Flag(), "It is downstream of the source's isolation valve, which stops it.", width_px=74
    ),
    RowKey(
        "barrier",
        NAME,
        "The vent line, quench pipe or jacket that must fail too before this reaches the room.",
        example="Vent line",
        refers_to="barriers",
        width_px=125,
        about="place",
    ),
    RowKey(
        "planned",
        Flag(),
        "A certain release, such as a purge or normal boil-off. It has no failure rate. "
        "For a fill, give its demands.",
        width_px=74,
        about="rate",
    ),
    RowKey(
        "leak",
        LEAK,
        "A flow such as 729 scfm, 57 g/s or 357 gal/h liquid; sudden; flash; "
        "or use the calculator for an orifice, pipe, boil-off or flange gap.",
        example="729 scfm",
        width_px=135,
        usual=True,
    ),
    RowKey(
        "amount",
        Measured(amounts.read_amount, "10 L liquid"),
        "The most that this row releases, such as 10 L liquid between two valves, or 10 % of the inventory.",
        width_px=105,
    ),
    RowKey(
        "blowdown",
        Flag(),
        "With an orifice or a pipe on a vessel of warm gas: the flow falls as the vessel empties.",
        width_px=84,
    ),
    RowKey(
        "duration",
        DURATION,
        "The release ends after this, such as 30 min. Take no credit for what people do after an alarm.",
        width_px=84,
    ),
    RowKey(
        "zone",
        NAME,
        "The pocket that the gas fills. With none, it mixes with the whole room.",
        example="Pit",
        refers_to="zones",
        width_px=125,
        about="place",
    ),
    RowKey(
        "space",
        NAME,
        "The space in which it stands, as a valve in a pit does. That space gets all of its gas.",
        example="Pit",
        refers_to="spaces",
        width_px=125,
        about="place",
    ),
    RowKey(
        "modes",
        ListOf(NAME, MAX_MODES),
        "The modes in which this can happen.",
        example=["Cooldown"],
        empty="all",
        refers_to="modes",
        width_px=150,
        about="place",
    ),
    RowKey(
        "fatality_factor",
        Number(),
        "A fatality factor, from 0 to 1, in place of the calculated one. Give its basis.",
        prompt="Fixed F",
        example=1,
        width_px=72,
    ),
    RowKey(
        "error_factor",
        ERROR_FACTOR,
        "How uncertain the rate is: its 95th percentile over its median, such as 30. "
        "It changes how firm the class is, and not φ.",
        example=30,
        width_px=72,
        about="rate",
    ),
    RowKey(
        "tags",
        ListOf(NAME, MAX_COMPONENTS),
        "The items that this row counts, as the drawing names them.",
        example=["HV14", "HV24"],
        width_px=170,
        about="place",
    ),
    RowKey(
        "part_list",
        NAME,
        "The imported list that gave this row. A later issue of that list replaces the row.",
        prompt="From the list",
        example="Valve list",
        refers_to="part_lists",
        width_px=115,
        about="place",
    ),
    RowKey(
        "basis",
        NOTE,
        "Where the count, the rate and the leak come from, such as a drawing's number.",
        example="Counted on drawing 444703.",
        width_px=260,
    ),
    RowKey(
        WRITTEN_BY.name,
        NAME,
        WRITTEN_BY.help,
        example=WRITTEN_BY.example,
        refers_to="equipment",
        width_px=120,
        about="place",
    ),
)

COMPONENT = Group(
    *ROW_KEYS,
    asked_first=(
        *("name", "failure_mode", "count", "failure_rate", "leak", "source", "sources", "amount", "demands"),
        *("length", "diameter_to_wall", "conditional_probability", "duration", "zone", "modes"),
    ),
)
