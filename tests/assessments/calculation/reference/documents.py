"""Seeded random documents. Each feature adds some keys to a small room, alone or together with others."""

from random import Random

FEATURES = {}


def feature(add):
    FEATURES[add.__name__] = add
    return add


class Room:
    """Sizes are drawn against the volume, so that most rooms fall on the steep part of the fatality curve."""

    def __init__(self, seed):
        self.random = Random(seed)
        self.ft3, self.oxygen = self.between(3e3, 6e4), 21
        self.area = {"code": "R", "name": "Room", "division": "TD", "volume": f"{self.ft3} ft^3"}
        self.tree = {"format": "odh-assessment/1", "area": self.area, "sources": [], "components": []}
        self.rows = self.tree["components"]
        gas = self.pick("nitrogen", "helium", "argon", "LN2")
        self.row(source=self.source(gas=gas, inventory=self.amount()), leak=self.flow())

    def between(self, low, high):
        """Evenly spread over the decades, and never a round number that sits on a limit."""
        return float(f"{low * (high / low) ** self.random.random():.6g}")

    def pick(self, *choices):
        return self.random.choice(choices)

    def some(self, **keys):
        return {key: value for key, value in keys.items() if self.random.random() < 0.6}

    def amount(self, low=0.1, high=0.9):
        return f"{self.ft3 * self.between(low, high):.6g} scf"

    def flow(self, low=0.005, high=0.2, unit="scfm"):
        return f"{self.ft3 * self.between(low, high):.6g} {unit}"

    def minutes(self, low, high):
        return f"{self.between(low, high)} min"

    def q(self):
        tested = {"failure_rate": f"{self.between(1e-6, 1e-3)} /h", "test_interval": "1 month"}
        return self.pick(0, tested, *(self.between(1e-4, 0.5) for _ in range(4)))

    def add(self, key, **entry):
        entries = self.tree.setdefault(key, [])
        entries.append({"name": f"{key} {len(entries)}"} | entry)
        return entries[-1]["name"]

    def source(self, **keys):
        return self.add("sources", **{"gas": "nitrogen"} | keys)

    def row(self, **keys):
        rate = {} if keys.get("planned") else {"failure_rate": f"{self.between(1e-8, 1e-4)} /h"}
        self.add("components", **rate | keys)

    def fan(self, **keys):
        direction, flow = self.pick("exhaust", "supply"), self.flow(0.02, 0.5, "cfm")
        return self.add("fans", direction=direction, flow=flow, unavailability=self.q(), **keys)

    def detect(self):
        threshold = f"{self.oxygen - self.pick(1, 1.5, 2.5):.6g} %"
        return self.tree.setdefault("detection", {"threshold": threshold, "unavailability": self.q()})


def document(seed, names):
    room = Room(f"{seed} {' '.join(names)}")
    for name, add in FEATURES.items():
        if name in names:
            add(room)
    return room.tree


def alone(name, seed=0):
    return document(seed, [name])


def together(seed, features=6):
    return document(seed, sorted(Random(seed).sample(list(FEATURES), features)))


# What is released. These come first, so that the features below can put the rows in zones and spaces.


@feature
def rates(room):
    room.rows[0] |= {"count": 3, "conditional_probability": room.between(0.01, 1)}
    for rate, factor in (
        ("1e-3 /demand", {"demands": "7 /yr"}),
        ("1e-9 /m/h", {"length": "31 m"}),
        ("2e-11 /h*D/t", {"diameter_to_wall": 12}),
    ):
        room.row(failure_rate=rate, leak="sudden", amount=room.amount(), **factor)


@feature
def ends(room):
    source = room.source(max_flow=room.flow(), **room.some(inventory=room.amount()))
    leak = room.pick(room.flow(), f"{room.amount()} over {room.minutes(1, 60)}")
    room.row(source=source, leak=leak, **room.some(duration=room.minutes(1, 60), amount=room.amount()))


@feature
def endless(room):
    room.row(leak=room.flow(0.001, 0.05))


@feature
def fixed_factor(room):
    room.row(fatality_factor=room.between(1e-3, 1), **room.some(leak=room.flow()))


@feature
def at_once(room):
    liquid = room.source(gas="LAr", inventory=room.amount(1, 6), pressure="3 bara")
    room.row(source=liquid, leak="flash", **room.some(amount="5 %"))
    both = [room.source(gas=gas, inventory=room.amount(0.03, 0.2)) for gas in ("helium", "CO2")]
    room.row(sources=both, leak="sudden")


@feature
def leak_models(room):
    source = room.source(inventory=room.amount(), pressure="3 bara", temperature="saturated liquid")
    gap = {"inner_diameter": "14 in", "outer_diameter": "18 in", "gap": "0.01 in", "pressure_drop": "5 psi"}
    leaks = [
        {"orifice": {"area": "30 mm^2", "discharge_coefficient": 0.8, "model": "frozen"}},
        {"pipe": {"diameter": "10 mm", "length": "5 m", "roughness": "0.01 mm", "fittings": 2}},
        {"boil_off": "9000 W"},
        {"flange_gap": gap | room.some(friction_factor=0.04)},
        "Cv 2",
        "300 scfm air",
        "3 %/min",
    ]
    room.row(source=source, leak=room.pick(*leaks))


@feature
def blowdown(room):
    source = room.source(inventory=room.amount(), pressure="200 bara", temperature="294 K")
    leak = {"orifice": {"diameter": f"{room.between(1, 6)} mm"}}
    room.row(
        source=source, leak=leak, blowdown=True, **room.pick({}, {"amount": "60 %"}, {"duration": "9 min"})
    )


@feature
def carbon_dioxide(room):
    gas = room.pick("CO2", "Ar/CO2 60/40")
    room.row(source=room.source(gas=gas, inventory=room.amount(0.05, 0.3)), leak=room.flow())
    if room.pick(True, False):
        room.row(planned=True, source=room.source(gas=gas), leak=room.flow(1e-4, 2e-3), duration="50 min")


@feature
def gas_named_in_leak(room):
    room.row(leak=room.flow(unit="scfm CO2"), amount=room.amount(0.04, 0.1))


@feature
def planned_flows(room):
    for _ in range(room.pick(1, 2)):
        keys = room.some(count=2, duration=room.minutes(20, 300), amount=room.amount(0.02, 0.2))
        room.row(planned=True, leak=room.flow(1e-4, 3e-3), **keys, **room.some(source="sources 0"))


@feature
def planned_events(room):
    keys = room.some(count=2, demands="52 /yr")
    room.row(planned=True, source="sources 0", leak="sudden", amount=room.amount(0.03, 0.2), **keys)


@feature
def repeats(room):
    often, each = room.pick(
        ({"demands": f"{room.between(0.04, 0.25)} /h"}, room.amount(0.02, 0.15)),
        ({"demands": f"{room.between(1, 200)} /h", "times": room.pick(2, 5)}, room.amount(0.02, 0.1)),
        ({"demands": f"{room.between(61, 200)} /h", **room.some(times=1450)}, room.amount(2e-5, 3e-4)),
    )
    leak = room.pick({"leak": "sudden", "amount": each}, {"leak": f"{each} over {room.minutes(1, 40)}"})
    room.row(planned=True, source=room.source(gas=room.pick("nitrogen", "helium")), **often, **leak)


# The room and its safeguards.


@feature
def natural_ventilation(room):
    room.tree["natural_ventilation"] = f"{room.between(0.1, 3)} ACH"


@feature
def thin_air(room):
    room.area |= room.pick({"pressure": "690 mmHg"}, {"elevation": "1600 m"})
    room.area |= {"expand_to_room_pressure": True, "equipment_volume": "10 %"}


@feature
def standing_deficiency(room):
    room.oxygen = room.between(14, 21)
    room.area["ambient_oxygen"] = f"{room.oxygen} %"


@feature
def fans(room):
    room.fan(count=room.pick(1, 2), derating=0.8)


@feature
def fans_on_alarm(room):
    room.detect()
    room.fan(start="on-alarm", delay=room.minutes(0.1, 5), ramp=room.minutes(0.1, 30))


@feature
def isolation(room):
    room.detect()
    valve = {
        "unavailability": room.q(),
        "delay": room.minutes(0.5, 10),
        "trigger": room.pick("alarm", "process"),
    }
    room.row(
        source=room.source(isolation=valve, inventory=room.amount(0.5, 2)), leak=room.flow(), isolated=True
    )


@feature
def co2_monitor(room):
    needs_oxygen = "detection" in room.tree
    room.detect()["co2_threshold"] = f"{room.between(0.5, 4)} %"
    if not needs_oxygen and room.pick(True, False):
        del room.tree["detection"]["threshold"]
    room.fan(start="on-alarm")
    room.row(source=room.source(gas="CO2", inventory=room.amount(0.05, 0.3)), leak=room.flow(0.002, 0.02))


@feature
def power(room):
    if "fans" not in room.tree:
        room.fan()
    keys = room.some(backup_unavailability=room.q(), outage_duration=room.minutes(1, 120))
    room.tree["power"] = {"unavailability": room.q()} | keys


@feature
def common_cause(room):
    while len(room.tree.get("fans", [])) < 2:
        room.fan()
    room.add("common_causes", fans=["fans 0", "fans 1"], beta=room.between(0.02, 0.9))


@feature
def barrier(room):
    name = room.add("barriers", unavailability=room.q())
    for row in room.rows[::2]:
        row |= {} if row.get("planned") else {"barrier": name}


@feature
def background(room):
    room.tree |= {"planned_background": True, "natural_ventilation": f"{room.between(0.5, 3)} ACH"}
    source = room.source(gas=room.pick("nitrogen", "helium", "IG-541"))
    room.row(planned=True, source=source, leak=room.flow(1e-4, 2e-3))


# Where the gas may mix.


@feature
def zones(room):
    keys = room.some(ventilation_share=room.between(0.05, 1))
    name = room.add("zones", volume=f"{room.ft3 * room.between(0.1, 0.8):.6g} ft^3", **keys)
    for row in room.rows:
        row |= room.some(zone=name)
    room.rows[0]["zone"] = name


@feature
def places(room):
    room.area["height"] = "4 m"
    for _ in range(room.pick(1, 1, 2)):
        shares = room.some(ventilation_above=room.pick(0, 0.7, 1), ventilation_below=room.pick(0, 0.4))
        room.add("places", height=f"{room.pick(0.1, 1.5, 2.5, 3.9)} m", **shares)
    if "detection" in room.tree:
        room.detect().update(room.some(heights=[room.pick("0.15 m", "1.5 m"), room.pick("2.5 m", "3.85 m")]))


@feature
def stretch(room):
    room.area |= {"length": "100 m", "mixing_length": f"{room.between(20, 110)} m"} | room.some(
        through_flow=True
    )
    if "detection" in room.tree:
        room.detect().update(room.some(spacing=room.pick("15 m", "50 m")))


@feature
def spaces(room):
    for _ in range(room.pick(1, 2)):
        keys = room.some(share=f"{room.between(5, 100)} %", natural_ventilation=f"{room.between(0.5, 9)} ACH")
        level = room.pick("below", "same", "above")
        name = room.add("spaces", volume=f"{room.ft3 * room.between(0.1, 1):.6g} ft^3", level=level, **keys)
    row = room.pick(*room.rows)
    row |= {} if "zone" in row else room.some(space=name)


# How it is judged.


@feature
def modes(room):
    external = {"name": "Next hall", "phi": "3e-8 /h"} | room.some(phi_without_ventilation="2e-6 /h")
    changes = {"sources": {"sources 0": {"inventory": room.amount()}}, "external": [external]}
    if "fans" in room.tree:
        changes["fans"] = room.pick("none", {"fans 0": 0}, {"fans 0": 1})
    room.add("modes")
    room.rows[-1]["modes"] = [room.add("modes", **changes)]


@feature
def outages(room):
    if "fans" not in room.tree:
        room.fan(count=2)
    room.tree["assess_outages"] = True


@feature
def standard(room):
    room.tree["standard"] = room.pick("feshm-4240", "partial-pressure", "bnl", "d0")


@feature
def own_standard(room):
    curve = room.pick(
        {"by": "oxygen", "points": [["19 %", 1e-8], ["14 %", 1e-3], ["7 %", 0.9]]},
        {"by": "partial-pressure", "points": [["140 mmHg", 1e-7], ["65 mmHg", 1]]},
    )
    limits = [
        {"below": "17 %", "class": 1, "branch": "all-working"},
        {"below": "12 %", "class": 2, "branch": "any"},
    ]
    definition = {"title": "Ours", "citation": "Site manual", "curve": curve, "oxygen_limits": limits}
    room.tree |= {
        "standard": "ours",
        "standard_definition": definition | {"class_limits": ["1e-7 /h", "1e-5 /h"]},
    }
