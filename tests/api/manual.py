"""The examples in docs/api.md, so that tests run the very text that people copy."""

import re
from pathlib import Path

_PAGE = Path(__file__).parents[2] / "docs" / "api.md"


def example(language, containing):
    blocks = re.findall(rf"^```{language}\n(.*?)^```", _PAGE.read_text(), re.DOTALL | re.MULTILINE)
    [block] = [block for block in blocks if containing in block]
    return block


def manual_text():
    return _PAGE.read_text()
