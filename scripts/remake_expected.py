"""Makes the tests' expected results again, by the reference: `python -m scripts.remake_expected [--write]`.

It names each file whose figures would change, and writes only those. A file keeps the keys that it has.
"""

import json
import sys
from pathlib import Path
from typing import Any

from assessments.calculation.reference import calculate_plainly
from tests.assessments.calculation.builders import case_tree, read
from tests.assessments.calculation.test_cases import differences

DATA = Path(__file__).parents[1] / "tests/data"


def like(kept: Any, fresh: Any) -> Any:
    if isinstance(kept, dict):
        return {key: like(value, fresh[key]) for key, value in kept.items()}
    if isinstance(kept, list):
        return [like(*pair) for pair in zip(kept, fresh, strict=True)]
    return float(f"{fresh:.7g}") if isinstance(fresh, float) else fresh


def remade(path: Path, kept: Any) -> Any:
    if path.parent.name == "expected":
        return like(kept, calculate_plainly(read(case_tree(path.stem))))
    return [
        each | {"result": like(each["result"], calculate_plainly(read(each["document"])))} for each in kept
    ]


def main() -> None:
    for path in sorted([*DATA.glob("expected/*.json"), *DATA.glob("beyond/*.json")]):
        kept = json.loads(path.read_text(encoding="utf-8"))
        fresh = remade(path, kept)
        changes = differences(fresh, kept)
        print(f"{path.relative_to(DATA)}: {len(changes)} figures differ", *changes, sep="\n  ")
        if changes and "--write" in sys.argv:
            path.write_text(json.dumps(fresh) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
