from failurerates.models.editions import FailureRate, FailureRateSource, Unit
from failurerates.models.experience import ExperienceRecord, Failure, Measure, Population, ServicePeriod

__all__ = [
    "ExperienceRecord",
    "Failure",
    "FailureRate",
    "FailureRateSource",
    "Measure",
    "Population",
    "ServicePeriod",
    "Unit",
]
