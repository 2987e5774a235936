"""Documents to start from. Their figures are examples, and each row's basis says so."""

from dataclasses import dataclass
from importlib.resources import files

from assessments.documents import Document, parse_document
from assessments.documents.doubts.examples import EXAMPLE_MARK as EXAMPLE_MARK
from assessments.documents.doubts.examples import starter_in
from odhweb.reading.display import System


@dataclass(frozen=True)
class Starter:
    file_name: str
    title: str
    description: str

    def tree(self, system: System = "us") -> Document:
        """It lacks the area's code, name, division and volume."""
        tree = starter_in(parse_document((files(__name__) / self.file_name).read_bytes()), system)
        assert isinstance(tree, dict)
        return tree


STARTERS = {
    "dewar": Starter(
        "dewar.yaml",
        "Dewar in a lab",
        "One portable dewar of liquid nitrogen, its boil-off, relief and hose.",
    ),
    "cylinders": Starter(
        "cylinders.yaml", "Gas cylinders", "Argon cylinders on a manifold, with a regulator and a purge."
    ),
    "cylinder-room": Starter(
        "cylinder-room.yaml",
        "Cylinder room",
        "Stored cylinders that fail one at a time, and a bundle in use.",
    ),
    "magnet": Starter(
        "magnet.yaml",
        "NMR or MRI room",
        "A magnet's quench, boil-off and fills, with helium under the ceiling.",
    ),
    "dry-ice": Starter(
        "dry-ice.yaml",
        "CO₂ or dry-ice store",
        "Dry ice in chests and a CO₂ cylinder, with CO₂ near the floor.",
    ),
    "refrigerator": Starter(
        "refrigerator.yaml",
        "Refrigerator building",
        "Helium and nitrogen, oxygen detection, fans that start on the alarm, and two modes.",
    ),
}
