"""caproto's channels, made read-only and made to answer as a record of EPICS Base does."""

import logging
from collections.abc import Mapping
from typing import Any

from caproto import (
    DBR_TYPES,
    AccessRights,
    AlarmSeverity,
    AlarmStatus,
    ChannelData,
    ChannelEnum,
    ChannelInteger,
    ChannelString,
    ChannelType,
    SubscriptionType,
)

_EVERY_MONITOR = SubscriptionType.DBE_VALUE | SubscriptionType.DBE_LOG | SubscriptionType.DBE_ALARM

# As db_access.h has it. caproto puts a time stamp first, which other clients take for the text.
DBR_TYPES[ChannelType.CTRL_STRING] = DBR_TYPES[ChannelType.STS_STRING]

logger = logging.getLogger(__name__)


class Refused(Exception):
    """A client's request, which that client is told of."""


class Channel(ChannelData):  # type: ignore[misc]
    def __init__(self, **options: Any) -> None:
        super().__init__(string_encoding="utf-8", **options)
        self.record_fields: Mapping[str, Channel] = {}

    def check_access(self, hostname: str, username: str) -> AccessRights:
        return AccessRights.READ

    def get_field(self, name: str) -> "Channel":
        """What follows the point in `NAME.SEVR`."""
        return self if name in ("", "VAL") else self.record_fields[name]

    async def subscribe(self, queue: Any, sub_spec: Any, sub: Any) -> None:
        """One task serves every monitor, so one that could fail at a later value is refused now."""
        if fault := self.monitor_fault(sub_spec.data_type_name, sub_spec.channel_filter):
            logger.warning("A monitor of %s was refused. %s", sub.channel.name, fault)
            raise Refused(fault)
        await super().subscribe(queue, sub_spec, sub)

    def monitor_fault(self, type_name: str, filters: Any) -> str:
        if filters.sync or filters.arr:
            return "It has one value and no states, so it takes no sync or arr filter."
        return ""

    async def show(self, value: int | str | list[str], severity: AlarmSeverity, cause: AlarmStatus) -> None:
        # An alarm handler asks for DBR_STSACK_STRING, whose text caproto keeps apart.
        await self.alarm.write(
            alarm_string=str(value[0] if isinstance(value, list) else value), publish=False
        )
        # Verifying would replace the severity with one from the value's limits.
        await self.write(value, flags=_EVERY_MONITOR, verify_value=False, severity=severity, status=cause)


class Integer(Channel, ChannelInteger):  # type: ignore[misc]
    pass


class Choice(Channel, ChannelEnum):  # type: ignore[misc]
    def monitor_fault(self, type_name: str, filters: Any) -> str:
        return "It has no deadband." if filters.dbnd else super().monitor_fault(type_name, filters)


class Text(Channel, ChannelString):  # type: ignore[misc]
    def monitor_fault(self, type_name: str, filters: Any) -> str:
        if filters.dbnd or not type_name.endswith(("STRING", "CLASS_NAME")):
            return "It holds text, not a number."
        return super().monitor_fault(type_name, filters)
