"""The examples in docs/, so that tests run the very text that people copy."""

import re

from tests.real.processes import ROOT


def manual_text(page="api"):
    return (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8")


def example(language, containing, page="api"):
    blocks = re.findall(rf"^```{language}\n(.*?)^```", manual_text(page), re.DOTALL | re.MULTILINE)
    [block] = [block for block in blocks if containing in block]
    return block
