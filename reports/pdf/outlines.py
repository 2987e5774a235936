"""Shapes that go into a page as ready PDF operators. As SVG, each curve would be parsed for every note."""

from dataclasses import dataclass
from typing import Any

_PIXELS_A_POINT = 96 / 72


@dataclass(frozen=True, slots=True)
class Outline:
    """In points, upwards from its bottom left corner. Its methods are those of WeasyPrint's images."""

    width: float
    height: float
    operators: bytes

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, float, float]:
        return self.width * _PIXELS_A_POINT, self.height * _PIXELS_A_POINT, self.width / self.height

    def draw(self, stream: Any, width: float, height: float, style: object) -> None:
        stream.set_matrix(width / self.width, 0, 0, -height / self.height, 0, height)
        stream.stream.append(self.operators)
