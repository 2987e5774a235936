"""What `odhweb verify` says, for a reader who may see only some areas."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from io import StringIO

from django.core.management import CommandError, call_command


@dataclass(frozen=True, slots=True)
class Verdict:
    is_intact: bool
    text: str


def verdict(only_codes: Collection[str] | None) -> Verdict:
    """The whole site is checked, since one chain covers it. Faults of other areas are only counted."""
    said = StringIO()
    try:
        call_command("verify", stdout=said)
    except CommandError as error:
        lines = said.getvalue().splitlines()
        shown = [line for line in lines if only_codes is None or _names_any(line, only_codes)]
        if hidden := len(lines) - len(shown):
            shown.append(f"Lines that name no area of this pack: {hidden}. The site's pack has them.")
        return Verdict(False, "\n".join([*shown, str(error), ""]))
    return Verdict(True, said.getvalue())


def _names_any(line: str, codes: Collection[str]) -> bool:
    return any(word.rstrip(".") in codes for word in re.findall(r"[\w.-]+", line))
