"""What goes into a PDF and what comes out. Importing this loads no renderer."""

from dataclasses import dataclass, field


class CannotPrint(Exception):
    """Something that the PDF needs is missing or unreadable. The message is for users."""


@dataclass(frozen=True, slots=True)
class Pdf:
    data: bytes
    pages: int


@dataclass
class Assets:
    """The pictures and files of one PDF. The renderer can fetch these and nothing else."""

    by_address: dict[str, tuple[bytes, str]] = field(default_factory=dict)

    def add(self, data: bytes, media_type: str) -> str:
        """Returns the address by which the HTML names it."""
        address = f"asset:{len(self.by_address)}"
        self.by_address[address] = data, media_type
        return address

    def add_svg(self, svg: str) -> str:
        return self.add(svg.encode(), "image/svg+xml")


@dataclass(frozen=True, slots=True)
class EmbeddedFile:
    """`relationship` is that of PDF/A-3: Source, Data or Supplement."""

    name: str
    address: str
    description: str
    relationship: str
