"""Which safeguard is meant. Its label is what people mark out of service, and what is stored."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["fan", "valve", "barrier", "detection", "power", "backup power"]

_LABELS: dict[Kind, str] = {
    "fan": "Fan: ",
    "valve": "Isolation valve: ",
    "barrier": "Barrier: ",
    "detection": "Oxygen detection",
    "power": "Electrical power",
    "backup power": "Backup power",
}


@dataclass(frozen=True, slots=True)
class Safeguard:
    """A valve has the name of its source. An area has one detection and one power, so those have none."""

    kind: Kind
    name: str = ""

    @property
    def label(self) -> str:
        return _LABELS[self.kind] + self.name


DETECTION, POWER, BACKUP_POWER = Safeguard("detection"), Safeguard("power"), Safeguard("backup power")
