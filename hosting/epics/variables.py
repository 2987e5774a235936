"""An area's read-only process variables."""

from caproto import AccessRights, ChannelData, ChannelInteger, ChannelString, SubscriptionType

from hosting.epics.readings import STALE, Reading

_EVERY_MONITOR = SubscriptionType.DBE_VALUE | SubscriptionType.DBE_LOG | SubscriptionType.DBE_ALARM


class _ReadOnly:
    def check_access(self, hostname: str, username: str) -> AccessRights:
        return AccessRights.READ


class _Integer(_ReadOnly, ChannelInteger):  # type: ignore[misc]
    pass


class _String(_ReadOnly, ChannelString):  # type: ignore[misc]
    pass


class AreaVariables:
    """Each has an alarm of its own, so that its value and its severity reach a monitor together."""

    def __init__(self) -> None:
        self._shown: Reading | None = None
        self.channels: dict[str, ChannelData] = {
            name: (_String if isinstance(value, str) else _Integer)(value=value, string_encoding="utf-8")
            for name, value in STALE.values.items()
        }

    async def show(self, reading: Reading) -> None:
        if reading == self._shown:
            return
        self._shown = reading
        for name, value in reading.values.items():
            # Verifying would replace the severity with one from the value's limits.
            await self.channels[name].write(
                value,
                flags=_EVERY_MONITOR,
                verify_value=False,
                severity=reading.severity,
                status=reading.cause,
            )
