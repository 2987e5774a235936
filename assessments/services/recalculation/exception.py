"""Whether the director must sign."""

from collections.abc import Mapping, Sequence
from typing import Any

from assessments.documents.record import no_entry_spaces
from assessments.documents.rules.standard import standard_in
from assessments.status.ratings import NOTHING_OUT, space_classes
from assessments.status.snapshot import ModeRating


def needs_exception(document: Mapping[str, Any], modes: Sequence[ModeRating]) -> bool:
    """For the class of any mode, or of a space that people may enter."""
    closed = no_entry_spaces(document)
    classes = [mode["odh_class"] for mode in modes]
    classes += [each for name, each in space_classes(modes, NOTHING_OUT).items() if name not in closed]
    return standard_in(document).needs_exception(max(classes, default=0))
