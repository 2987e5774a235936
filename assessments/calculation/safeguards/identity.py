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

    @classmethod
    def from_label(cls, label: str) -> "Safeguard | None":
        """None for other text, as an approval on paper may have.

        >>> Safeguard.from_label("Fan: EF-1"), Safeguard.from_label("Backup power supply")
        (Safeguard(kind='fan', name='EF-1'), None)
        """
        for kind, start in _LABELS.items():
            if label.startswith(start) and start.endswith(": ") == (label != start):
                return cls(kind, label.removeprefix(start))
        return None


DETECTION, POWER, BACKUP_POWER = Safeguard("detection"), Safeguard("power"), Safeguard("backup power")
