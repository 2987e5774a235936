"""An area's read-only process variables, their fields and their names."""

from hashlib import sha256

from caproto import MAX_RECORD_LENGTH

from hosting.epics.channels import Channel, Choice, Integer, Text
from hosting.epics.readings import MOST_WARNINGS, STALE, Reading, Value

# At most 39 bytes each.
_DESCRIPTIONS = {
    "CLASS": "ODH class in force",
    "WARNED_CLASS": "Highest ODH class that is warned of",
    "WARNINGS": "Warnings, the gravest first",
    "CLOSED": "1: closed by an alarm, do not enter",
    "MODE": "Operating mode",
    "STATUS": "State of the ODH approval",
}
_RECORDS = {int: (Integer, "longin"), str: (Text, "stringin"), list: (Text, "waveform")}
# By their numbers, as EPICS Base names them.
_SEVERITIES = ("NO_ALARM", "MINOR", "MAJOR", "INVALID")


class AreaVariables:
    """Each has an alarm of its own, so that its value and its severity reach a monitor together."""

    def __init__(self) -> None:
        self._shown: Reading | None = None
        self._severity = Choice(value="INVALID", enum_strings=_SEVERITIES)
        self._cause = Integer(value=int(STALE.cause))
        self.channels = {name: self._record(name, value) for name, value in STALE.values.items()}

    def _record(self, name: str, value: Value) -> Channel:
        kind, record_type = _RECORDS[type(value)]
        length = MOST_WARNINGS if isinstance(value, list) else 1
        record: Channel = kind(value=value, reported_record_type=record_type, max_length=length)
        record.record_fields = {
            "SEVR": self._severity,
            "STAT": self._cause,
            "DESC": Text(value=_DESCRIPTIONS[name]),
            "RTYP": Text(value=record_type),
        }
        return record

    async def show(self, reading: Reading) -> None:
        if reading == self._shown:
            return
        self._shown = reading
        alarm = reading.severity, reading.cause
        for name, value in reading.values.items():
            await self.channels[name].show(value, *alarm)
        await self._severity.show(_SEVERITIES[reading.severity], *alarm)
        await self._cause.show(int(reading.cause), *alarm)


def stems_of(prefix: str, code: str) -> list[str]:
    """What an area's names start with. A code too long for some clients has a short form as well.

    >>> stems_of("ODH:", "IB.1")
    ['ODH:IB:1']
    """
    # In a variable's name, a point starts a field. No code has a colon or a plus.
    whole = prefix + code.replace(".", ":")
    short = f"{whole[: len(prefix) + 20]}+{sha256(code.encode()).hexdigest()[:8]}"
    is_too_long = any(len(f"{whole}:{name}") > MAX_RECORD_LENGTH for name in STALE.values)
    return [whole, short] if is_too_long and len(short) < len(whole) else [whole]
