"""The method the slow way, with none of the solver's code: each fan by itself, each branch integrated."""

from functools import cache
from itertools import product
from math import inf, prod

from scipy.integrate import solve_ivp


def fatality_factor(oxygen):
    """The D0 curve at 760 mmHg. It has no step, so a rounding error cannot become a large one."""
    return min(1.0, 10 ** (6.5 - 76 * oxygen))


def flows_of(inputs, row):
    """(scfm, minutes) of each flow that is solved with this row."""
    together = [r for r in inputs.components if r.planned and r.zone == row.zone] if row.planned else [row]
    flows = []
    for each in together:
        source = next(source for source in inputs.sources if source.name == each.source)
        scfm = each.leak.value * (each.count if each.planned else 1)
        scfm = min(scfm, source.max_flow.value) if source.max_flow else scfm
        minutes = source.inventory.value / scfm if source.inventory else inf
        flows.append((scfm, min(minutes, each.duration_minutes or inf)))
    return flows


def integrate(inputs, row, powered_at, detects, fans, valve):
    """(lowest oxygen, minutes to 18 %, recovery minutes)."""
    zone = next((zone for zone in inputs.zones if zone.name == row.zone), None)
    volume, share = (zone.volume_ft3, zone.ventilation_share) if zone else (inputs.area.net_volume_ft3, 1)
    ambient, threshold = inputs.area.ambient_oxygen, inputs.detection.threshold
    flows = [(0, 0)] if row.leak == "sudden" else flows_of(inputs, row)
    time, oxygen, alarm, to_18, recovery = 0.0, ambient, inf, None, None
    if row.leak == "sudden":
        oxygen = max(0, ambient * (1 - inputs.sources[0].inventory.value / volume))
        to_18 = 0 if oxygen <= 0.18 else None
    lowest = oxygen

    def balance(t, since):
        """(R, Q) at t, with every switch as it stands just after `since`."""
        spill = sum(scfm for scfm, minutes in flows if since < min(minutes, closes))
        running = {"supply": 0, "exhaust": 0}
        for fan in fans:
            starts = powered_at if fan.start == "always" else alarm + fan.delay_minutes
            if since >= starts:
                speed = min(1, (t - starts) / fan.ramp_minutes) if fan.ramp_minutes else 1
                running[fan.direction] += fan.flow_cfm * fan.derating * speed
        exhaust = max(inputs.natural_ventilation_cfm, running["exhaust"]) * share
        return spill, max(exhaust, running["supply"] * share + spill)

    def slope(t, y, since):
        spill, through = balance(t, since)
        return [(ambient * (through - spill) - through * y[0]) / volume]

    while time < inf:
        listening = detects and share > 0 and alarm == inf and time >= powered_at
        if listening and oxygen <= threshold + 1e-12:
            alarm, listening = time, False
        closes = (alarm if valve.trigger == "alarm" else powered_at) + valve.delay_minutes if valve else inf
        end = min(max(minutes for _, minutes in flows), closes)
        if time >= end and recovery is None and oxygen >= 0.195 - 1e-12:
            recovery = time - end
        changes = [powered_at, closes, *(minutes for _, minutes in flows)]
        changes += [alarm + fan.delay_minutes + ramp for fan in fans for ramp in (0, fan.ramp_minutes)]
        following = min((change for change in changes if change > time), default=inf)
        through = balance(following if following < inf else time + 1e9, time)[1]
        until = following if following < inf else time + (25 * volume / through if through else 1)

        def alarms(t, y, since):
            return y[0] - threshold

        alarms.terminal = True
        crossings = [
            alarms if listening else _reaching(-1),
            _reaching(0.18 if to_18 is None else -1),
            _reaching(0.195 if time >= end and recovery is None else -1),
        ]
        solution = solve_ivp(
            slope, (time, until), [oxygen], "LSODA", args=(time,), events=crossings, dense_output=True,
            rtol=1e-10, atol=1e-13,
        )  # fmt: skip
        lowest = min(lowest, _lowest(solution))
        if to_18 is None and solution.t_events[1].size:
            to_18 = solution.t_events[1][0]
        if time >= end and recovery is None and solution.t_events[2].size:
            recovery = solution.t_events[2][0] - end
        time, oxygen = solution.t[-1] if solution.status == 1 else following, solution.y[0, -1]
    return lowest, to_18, recovery


def _reaching(level):
    return lambda t, y, since: y[0] - level


def _lowest(solution):
    """Looks closely between the neighbours of the lowest step."""
    index = solution.y[0].argmin()
    before, after = solution.t[max(index - 1, 0)], solution.t[min(index + 1, len(solution.t) - 1)]
    return solution.sol([before + (after - before) * step / 50 for step in range(51)])[0].min()


def assess(inputs, row):
    """(F over all branches, lowest oxygen in any, the outcome with all working, and that with none)."""
    source = next(source for source in inputs.sources if source.name == row.source)
    valve = source.isolation if row.isolated else None
    fans = [fan for fan in inputs.modes[0].fans for _ in range(fan.count)]
    power, detection = inputs.power, inputs.detection
    qs = [part.unavailability.q for part in (power, detection, *fans)]
    qs.append(valve.unavailability.q if valve else 1)

    @cache
    def outcome(powered, detects, running, closes):
        powered_at = 0 if powered else inf if power.outage_minutes is None else power.outage_minutes
        return integrate(inputs, row, powered_at, detects, running, valve if closes else None)

    mean_factor, lowest = 0, 1
    for works in product((True, False), repeat=len(qs)):
        if chance := prod(1 - q if up else q for q, up in zip(qs, works, strict=True)):
            running = tuple(fan for fan, up in zip(fans, works[2:], strict=False) if up)
            oxygen = outcome(works[0], works[1], running, works[-1])[0]
            mean_factor, lowest = mean_factor + chance * fatality_factor(oxygen), min(lowest, oxygen)
    return mean_factor, lowest, outcome(True, True, tuple(fans), True), outcome(True, False, (), False)
