"""Each module here is one kind of equipment, as its `KIND`."""

from importlib import import_module
from pkgutil import iter_modules

from assessments.documents.equipment.writer import Kind

_FOUND = (import_module(f"{__name__}.{module.name}").KIND for module in iter_modules(__path__))
KINDS: dict[str, Kind] = {kind.name: kind for kind in sorted(_FOUND, key=lambda kind: kind.order)}
