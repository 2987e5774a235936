from assessments.models.area import Area, SafeguardOutage
from assessments.models.assessment import OPEN_STATES, Assessment, Attachment, State
from assessments.models.content import Component, Fan, OperatingMode, Source, Zone
from assessments.models.record import Record
from assessments.models.review import Approval, Comment, Meaning, Outcome, Submission

__all__ = [
    "OPEN_STATES",
    "Approval",
    "Area",
    "Assessment",
    "Attachment",
    "Comment",
    "Component",
    "Fan",
    "Meaning",
    "OperatingMode",
    "Outcome",
    "Record",
    "SafeguardOutage",
    "Source",
    "State",
    "Submission",
    "Zone",
]
