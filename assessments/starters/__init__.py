"""Documents to start from, for plant that the equipment catalogue does not cover.

Their figures are examples, and each row's basis says so.
"""

from dataclasses import dataclass
from importlib.resources import files

from assessments.documents import Document, parse_document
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
    "refrigerator": Starter(
        "refrigerator.yaml",
        "Refrigerator building",
        "Helium and nitrogen, oxygen detection, fans that start on the alarm, and two modes.",
    ),
}
