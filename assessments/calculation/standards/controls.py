"""The control measures that a class calls for."""

from dataclasses import dataclass, replace

from assessments.calculation.constants import HAZARDOUS_OXYGEN, is_below


@dataclass(frozen=True, slots=True)
class Controls:
    """Measures for the area, for ODH-qualified people and for those whom they escort."""

    area: tuple[str, ...] = ()
    qualified: tuple[str, ...] = ()
    escorted: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def __add__(self, more: "Controls") -> "Controls":
        return Controls(
            self.area + more.area,
            self.qualified + more.qualified,
            self.escorted + more.escorted,
            self.notes + more.notes,
        )


_SIGNS = "Post ODH warning signs."
_VENTILATION = "Keep up the ventilation that this assessment relies on."
_MEDICAL = "Hold medical approval for ODH work."
_TRAINING = "Have current ODH training."
_MONITOR = "Wear a calibrated personal oxygen monitor."
_ESCAPE_PACK = "Have a self-rescue respirator (escape pack) within reach."

_FESHM_CLASS_1 = Controls(
    area=(_SIGNS, _VENTILATION),
    qualified=(_MEDICAL, _TRAINING, _MONITOR, _ESCAPE_PACK),
    escorted=(
        "Have no medical exclusion from ODH work.",
        "Get an ODH briefing before entering.",
        _ESCAPE_PACK,
        "Stay with an ODH-qualified escort, one escort to each person.",
    ),
)
_FESHM_CLASS_2 = _FESHM_CLASS_1 + Controls(
    qualified=("Never enter alone: keep in contact with another ODH-qualified person who is present.",),
    escorted=("Enter only with at least two ODH-qualified people present.",),
)


def exception_note(above: int) -> str:
    return (
        f"An area that people enter must be class {above}{' or lower' * bool(above)}. Work may start only "
        f"under the director's written exception, which sets any measures beyond those of class {above}."
    )


_EXCEPTION = Controls(notes=(exception_note(2),))


def feshm_controls(odh_class: int, lowest_oxygen: float) -> Controls:
    """After FESHM 5064, Table 5, which looks at the class alone."""
    if odh_class == 0:
        return Controls(notes=("Class 0 calls for no ODH control measures.",))
    if odh_class <= 2:
        return _FESHM_CLASS_1 if odh_class == 1 else _FESHM_CLASS_2
    return _FESHM_CLASS_2 + _EXCEPTION


def bnl_controls(odh_class: int, lowest_oxygen: float) -> Controls:
    """After "ODH Analysis for Service and Auxiliary Buildings", which stops at class 1."""
    if odh_class == 0 and not is_below(lowest_oxygen, HAZARDOUS_OXYGEN):
        return Controls(notes=("No calculated branch goes below 18 %, so no ODH classification is needed.",))
    controls = Controls(area=(_SIGNS,), qualified=(_TRAINING,))
    if odh_class >= 1:
        practice = "Have shown in training that you can use the protective equipment."
        controls += Controls(qualified=(practice, _MONITOR, _ESCAPE_PACK))
    if odh_class >= 2:
        note = (
            "The BNL table gives controls only up to class 1. Those of FESHM 5064 for class 2 are "
            "added here, and the site must confirm them."
        )
        controls = replace(
            _FESHM_CLASS_2,
            qualified=tuple(dict.fromkeys(controls.qualified + _FESHM_CLASS_2.qualified)),
            notes=(note, *_EXCEPTION.notes) if odh_class > 2 else (note,),
        )
    if is_below(lowest_oxygen, 0.10):
        monitoring = (
            "Oxygen can fall below 10 %: monitor it, with alarms both inside and before the entrance."
        )
    elif is_below(lowest_oxygen, 0.14):
        monitoring = "Oxygen can fall below 14 %: monitor it, with a fixed or personal alarm in the area."
    else:
        return controls
    return controls + Controls(area=(monitoring,))
