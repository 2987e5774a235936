"""The published analyses, worked again by the installed program. Needs no database."""

import logging
import platform
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version

from odhweb import __version__
from reports.validation import against_reference, d0_clean_room, d0_hall, feshm, measured_helium, rhic, t962
from reports.validation.figures import Comparison, Verdict

logger = logging.getLogger(__name__)

RULES = (
    "A figure agrees if ours is within half a unit of its last printed digit. A class must be the same, and "
    "a printed factor or rate of 0 must be 0. A wider tolerance is marked * and has its reason under the "
    "table. Each fitted input is named above its table. Where a publication's figure does not follow from "
    "its inputs, it is listed apart, and ours is held to a value worked out without this program."
)

_PUBLICATIONS: list[tuple[str, str, Callable[[], Comparison]]] = [
    ("D0 Assembly Hall", "“D-Zero Assembly Hall ODH Analysis”, EN-463 (R. Rucinski, 1997)", d0_hall.compare),
    ("D0 clean room", "“DØ Clean Room ODH Analysis”, EN-253 (J. Michael, 1990)", d0_clean_room.compare),
    ("T962", "“T962 PAB ODH Analysis” (R. Sanders, 2008)", t962.compare),
    (
        "RHIC buildings",
        "“ODH Analysis for Service and Auxiliary Buildings” (A. Shukla, C. Sheth and R. Than, 2023)",
        rhic.compare,
    ),
    ("FESHM 5064", "Fermilab ES&H Manual, chapter 5064, “Oxygen Deficiency Hazards (ODH)”", feshm.compare),
]


@dataclass(frozen=True, slots=True)
class Publication:
    """`fault` says why its figures could not be worked out, which counts as a miss."""

    name: str
    citation: str
    comparison: Comparison
    fault: str = ""

    @property
    def verdicts(self) -> Counter[Verdict]:
        tables = (*self.comparison.tables, *self.comparison.disagreements)
        found = Counter(figure.verdict for table in tables for figure in table.figures)
        found["miss"] += bool(self.fault)
        return found


@dataclass(frozen=True, slots=True)
class Report:
    publications: list[Publication]
    versions: str
    made_at: datetime
    measured: measured_helium.Measurements
    solvers: list[against_reference.Agreement]
    solvers_method: str = against_reference.METHOD
    measured_citation: str = measured_helium.CITATION
    measured_method: str = measured_helium.METHOD

    @property
    def verdicts(self) -> Counter[Verdict]:
        return sum((each.verdicts for each in self.publications), Counter())

    @property
    def passed(self) -> bool:
        return not self.misses

    @property
    def misses(self) -> int:
        return (
            self.verdicts["miss"] + self.measured.misses + sum(len(each.differences) for each in self.solvers)
        )

    @property
    def conclusion(self) -> str:
        counts = self.verdicts
        found = (
            f"{counts['agrees']} published figures agree. {counts['differs']} do not follow from their "
            "publication's inputs, and there ours agree with a separate calculation."
        )
        if self.passed:
            return f"Passed. {found} No measured helium is above our bound, and the two solvers agree."
        return f"Failed, with {self.misses} missed. Do not rely on this installation. {found}"


def validate() -> Report:
    libraries = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "CoolProp", "fluids"))
    machine = f"Python {platform.python_version()} on {platform.system()} {platform.machine()}"
    return Report(
        publications=[_checked(*each) for each in _PUBLICATIONS],
        versions=f"odhweb {__version__}, {machine}, {libraries}",
        made_at=datetime.now(UTC),
        measured=_measured(),
        solvers=_solvers(),
    )


def _checked(name: str, citation: str, compare: Callable[[], Comparison]) -> Publication:
    try:
        return Publication(name, citation, compare())
    except Exception as error:
        # A broken installation is what the report is for, so it must still be written.
        return Publication(name, citation, Comparison([], [], []), _logged_fault(name, error))


def _measured() -> measured_helium.Measurements:
    try:
        return measured_helium.compare()
    except Exception as error:
        return measured_helium.Measurements([], _logged_fault("measured helium", error))


def _solvers() -> list[against_reference.Agreement]:
    try:
        return against_reference.compare()
    except Exception as error:
        return [against_reference.Agreement("Any document", 0, [_logged_fault("the reference", error)])]


def _logged_fault(name: str, error: Exception) -> str:
    logger.error("The validation against %s stopped", name, exc_info=error)
    return f"The calculation stopped with {type(error).__name__}: {error}"
