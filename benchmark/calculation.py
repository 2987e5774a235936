"""The calculation alone, in this process."""

import json
import os
import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count
from math import inf, sqrt
from pathlib import Path
from tempfile import TemporaryDirectory

from CoolProp.CoolProp import PropsSI

from assessments.api.formats import json_bytes
from assessments.calculation import calculate
from assessments.calculation.constants import ATMOSPHERE_PA
from assessments.calculation.inputs import Gas, Inputs
from assessments.calculation.releases.orifice import equilibrium_throat
from assessments.calculation.releases.pipe import pipe_mass_flux
from assessments.documents import check_document
from benchmark.documents import (
    DOCUMENTS,
    Tree,
    large_document,
    many_modes_document,
    repeating_document,
    tunnel_document,
    valved_document,
)
from benchmark.measuring import Measurement, Work, median_seconds, plain_loop, ratio

_ROUNDS = 31
_FIRMNESS_ROUNDS = _SCALING_ROUNDS = 7
_STATES: dict[str, tuple[Gas, float, float]] = {
    "cold helium": ("helium", 4e5, 4.8),
    "warm helium": ("helium", 15e5, 45),
    "liquid nitrogen": ("nitrogen", 4e5, 80),
    "nitrogen gas": ("nitrogen", 200e5, 294),
}


def calculation() -> Iterator[Measurement]:
    inputs = [check_document(large_document(1000, seed), {}).inputs for seed in range(_ROUNDS + 2)]
    yield Measurement("Branch outcomes of 1,000 rows in 4 modes", calculate(inputs.pop()).branch_count, "")
    ours, plain = median_seconds(lambda: calculate(inputs.pop()), plain_loop, rounds=_ROUNDS)
    yield ratio("Calculation alone, to the plain loop", ours, plain, limit=5)
    large = partial(large_document, 1000)
    yield _to_another("A row that repeats each minute, to the large document", repeating_document, large, 10)
    yield _to_another(
        "A stretch, two places and three spaces, to none", partial(tunnel_document, 1000), large, 15
    )


def _inputs(document: Callable[[int], Tree], rounds: int) -> list[Inputs]:
    return [check_document(document(seed), {}).inputs for seed in range(rounds + 1)]


def _to_another(
    name: str, ours: Callable[[int], Tree], theirs: Callable[[int], Tree], limit: int
) -> Measurement:
    first, second = _inputs(ours, _SCALING_ROUNDS), _inputs(theirs, _SCALING_ROUNDS)
    seconds = median_seconds(
        lambda: calculate(first.pop()), lambda: calculate(second.pop()), rounds=_SCALING_ROUNDS
    )
    return ratio(name, seconds[0], seconds[1], limit)


def scaling() -> Iterator[Measurement]:
    seeds = count()

    def answering(trees: list[Tree]) -> Work:
        return lambda: _result_bytes(trees.pop())

    for name, document in DOCUMENTS.items():
        trees = ([document(rows, next(seeds)) for _ in range(_SCALING_ROUNDS + 1)] for rows in (10_000, 1000))
        large, small = median_seconds(*map(answering, trees), rounds=_SCALING_ROUNDS)
        yield ratio(f"Time for 10,000 {name} rows, to 1,000", large, small, limit=11)


def _result_bytes(tree: Tree) -> bytes:
    return json_bytes(calculate(check_document(tree, {}).inputs).to_json())


def firmness() -> Iterator[Measurement]:
    """The rooms have a height, so that layers are among the cases."""

    def tall(seed: int) -> Tree:
        tree = large_document(1000, seed)
        return tree | {"area": tree["area"] | {"height": "4 m"}}

    yield _with_firmness("the large document", tall)
    for rows in (25, 200):
        yield _with_firmness(f"{rows} valves and ten fans", partial(valved_document, rows))


def _with_firmness(name: str, document: Callable[[int], Tree]) -> Measurement:
    inputs = _inputs(document, 2 * _FIRMNESS_ROUNDS + 1)
    ours, plain = median_seconds(
        lambda: calculate(inputs.pop(), sensitivity=True),
        lambda: calculate(inputs.pop()),
        rounds=_FIRMNESS_ROUNDS,
    )
    return ratio(f"With firmness, to without: {name}", ours, plain, limit=10)


def many_modes() -> Iterator[Measurement]:
    """The peak of the command's resident memory."""
    with TemporaryDirectory() as folder:
        document = Path(folder, "modes.json")
        document.write_text(json.dumps(many_modes_document()))
        command = subprocess.Popen(
            [sys.executable, "-m", "odhweb", "calculate", "--json", document], stdout=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(command.pid, 0)
    megabytes = usage.ru_maxrss / 1024 if status == 0 else inf
    yield Measurement("Memory for 10,000 rows in 50 modes, as JSON", megabytes, "MB", limit=1000)


def memory() -> Iterator[Measurement]:
    for name, document in DOCUMENTS.items():
        # Whatever is loaded at first use would count for the small one.
        _peak_megabytes(document(100, 99))
        large, small = (_peak_megabytes(document(rows, 100)) for rows in (10_000, 1000))
        detail = f"{large:.1f} MB / {small:.1f} MB"
        yield Measurement(f"Memory for 10,000 {name} rows, to 1,000", large / small, "×", detail, limit=11)


def _peak_megabytes(tree: Tree) -> float:
    tracemalloc.start()
    try:
        _result_bytes(tree)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def orifices() -> Iterator[Measurement]:
    nudges = count(1)

    def at_a_new_state(gas: Gas, pressure_pa: float, kelvin: float) -> None:
        equilibrium_throat(gas, pressure_pa + next(nudges), kelvin)

    for name, state in _STATES.items():
        ours, scan = median_seconds(partial(at_a_new_state, *state), partial(_scan, *state), rounds=_ROUNDS)
        yield ratio(f"Orifice to a scan: {name}", ours, scan, limit=0.05)
    state = _STATES["cold helium"]
    ours, scan = median_seconds(partial(equilibrium_throat, *state), partial(_scan, *state), rounds=_ROUNDS)
    yield ratio("Orifice to a scan: a repeated state", ours, scan, limit=0.001)


def pipes() -> Iterator[Measurement]:
    """50 ms is 1.25 plain loops on the machine that the manual's figures are from."""
    nudges = count(1)

    def at_a_new_state(gas: Gas, pressure_pa: float, kelvin: float) -> None:
        pipe_mass_flux(gas, pressure_pa + next(nudges), kelvin, 100.0)

    for name, state in (_STATES | {"nearly critical helium": ("helium", 2.35e5, 5.25)}).items():
        ours, plain = median_seconds(partial(at_a_new_state, *state), plain_loop, rounds=_ROUNDS)
        yield ratio(f"Pipe to the plain loop: {name}", ours, plain, limit=1.25)


def _scan(gas: Gas, pressure_pa: float, kelvin: float) -> float:
    """The largest mass flux at 100 pressures down the isentrope."""
    enthalpy, entropy = (PropsSI(key, "P", pressure_pa, "T", kelvin, gas) for key in "HS")
    fluxes = []
    for step in range(1, 101):
        throat_pa = pressure_pa - (pressure_pa - ATMOSPHERE_PA) * step / 100
        # CoolProp's flash fails at a few pressures near helium's critical point.
        with suppress(ValueError):
            density, left = (PropsSI(key, "P", throat_pa, "S", entropy, gas) for key in "DH")
            fluxes.append(density * sqrt(2 * max(enthalpy - left, 0)))
    return float(max(fluxes))
