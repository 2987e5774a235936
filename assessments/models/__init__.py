from assessments.models.area import Area, SafeguardOutage
from assessments.models.assessment import LIVE_STATES, OPEN_STATES, Assessment, Attachment, State
from assessments.models.content import Component, Fan, OperatingMode, Source, Zone
from assessments.models.door import Door, DoorPolicy, ReplacedDoorKey
from assessments.models.in_force import (
    CountedTests,
    PostedSign,
    Reminder,
    SafeguardTest,
    TimedChange,
    Voiding,
)
from assessments.models.oversight.alarms import OxygenAlarm, Release
from assessments.models.oversight.conditions import Condition, ConditionClosing, Inspection
from assessments.models.oversight.monitors import Cell, Monitor
from assessments.models.part_mapping import PartMapping
from assessments.models.rates import Effect, ImpactRow, ImpactStudy, NeighbourUse, RateUse, Recalculation
from assessments.models.record import Record
from assessments.models.register import FormerCode, PaperApproval
from assessments.models.review import Approval, Comment, Outcome, SignatureMeaning, Submission
from assessments.models.standard import DefaultStandard, SiteStandard
from assessments.models.variants import Alternative, Copy
from assessments.models.webhook import AnnouncedStatus, Delivery, DeliveryAttempt, DeliveryOutcome, Webhook

__all__ = [
    "LIVE_STATES",
    "OPEN_STATES",
    "Alternative",
    "AnnouncedStatus",
    "Approval",
    "Area",
    "Assessment",
    "Attachment",
    "Cell",
    "Comment",
    "Component",
    "Condition",
    "ConditionClosing",
    "Copy",
    "CountedTests",
    "DefaultStandard",
    "Delivery",
    "DeliveryAttempt",
    "DeliveryOutcome",
    "Door",
    "DoorPolicy",
    "Effect",
    "Fan",
    "FormerCode",
    "ImpactRow",
    "ImpactStudy",
    "Inspection",
    "Monitor",
    "NeighbourUse",
    "OperatingMode",
    "Outcome",
    "OxygenAlarm",
    "PaperApproval",
    "PartMapping",
    "PostedSign",
    "RateUse",
    "Recalculation",
    "Record",
    "Release",
    "Reminder",
    "ReplacedDoorKey",
    "SafeguardOutage",
    "SafeguardTest",
    "SignatureMeaning",
    "SiteStandard",
    "Source",
    "State",
    "Submission",
    "TimedChange",
    "Voiding",
    "Webhook",
    "Zone",
]
