"""The first step: what the room is called, and its sides."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_http_methods

from assessments.display.firmness import LONG
from assessments.documents import Document
from assessments.documents.checking import walk
from assessments.documents.editing.cases import with_case
from assessments.documents.equipment.room import empty_room
from assessments.filing.services.drafts import create_draft
from assessments.filing.views.editor.starting import code_refusal
from assessments.guided.views.fields import Field, Page
from assessments.guided.views.steps import document_of, is_in_doubt, saved, shown, step
from assessments.models import Assessment
from assessments.services.standards import site_library, with_default_standard
from assessments.views.access import display_units
from assessments.views.refusals import REFUSALS, problems_of
from odhweb.accounts.access import divisions_of, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.reading.problems import InvalidInput, Problem

_SIDES = ("length", "width", "height")
_UNITS = {"m": "metres", "ft": "feet"}
_THREE_SIDES = re.compile(r"(.+?) x (.+?) x (.+?)(?: (m|ft))?")
_LONGEST_CODE = 40
_WHEREABOUTS = (
    (
        "building",
        "Which building is it in?",
        "Optional. It puts the room on the fire brigade's sheet.",
        False,
    ),
    ("floor", "On which floor?", "Such as 2, or -1 for a basement.", True),
    ("contact", "Whom should people call about it?", "It is shown at the door.", True),
)


class _RoomPage(Page):
    """Its three sides are one answer, the volume."""

    def __init__(self, request: HttpRequest, area: Mapping[str, str], *more: Field) -> None:
        sides = _THREE_SIDES.fullmatch(area.get("volume", ""))
        usual = "m" if display_units(request) == "si" else "ft"
        self.sides = dict(zip(_SIDES, sides.groups() if sides else ("",) * 3, strict=False))
        self.unit, self.units = (sides and sides[4]) or usual, _UNITS
        # In `400 x 300 x 250 cm` the last unit is that of every side, which the boxes cannot say.
        if sides and " x ".join(self._with_units()) != sides[0]:
            self.sides = dict.fromkeys(_SIDES, "")
        name = Field(
            "name",
            "What is the room called?",
            value=area.get("name", ""),
            hint="As it stands on the door.",
            if_empty="Give the room's name.",
            path=("area", "name"),
        )
        volume = Field("volume", "How large is it?", value=area.get("volume", ""), path=("area", "volume"))
        elevation = Field(
            "elevation",
            "How high is the site above sea level?",
            value=area.get("elevation", ""),
            hint="Such as 230 m. It matters above about 600 m.",
            path=("area", "elevation"),
            is_folded=True,
        )
        whereabouts = [
            Field(key, question, value=area.get(key, ""), hint=hint, path=("area", key), is_folded=is_folded)
            for key, question, hint, is_folded in _WHEREABOUTS
        ]
        super().__init__([name, *more, volume, *whereabouts, *[elevation] * ("pressure" not in area)])

    def read(self, sent: Mapping[str, str]) -> bool:
        self.sides = {side: sent.get(side, "").strip() for side in _SIDES}
        self.unit = sent["unit"] if sent.get("unit") in _UNITS else self.unit
        volume = self["volume"].value
        if any(self.sides.values()) or not volume:
            volume = " x ".join(self._with_units()) if all(self.sides.values()) else ""
        self["volume"].if_empty = "Give the length, the width and the height."
        return super().read({**dict(sent.items()), "volume": volume})

    def _with_units(self) -> list[str]:
        """Where one side has a unit of its own, each gets one."""
        *others, last = texts = list(self.sides.values())
        if all(text[-1].isdigit() for text in texts):
            return [*others, f"{last} {self.unit}"]
        return [f"{text} {self.unit}" if text[-1].isdigit() else text for text in texts]

    def refuse(self, problems: Iterable[Problem]) -> None:
        too_low = Problem(
            ("area", "volume"), "The room is too low for a person to stand in. Check its height."
        )
        super().refuse(too_low if each.path[:1] == ("places",) else each for each in problems)

    def applied_to(self, document: Document) -> Document:
        area = dict(document["area"])
        if self["volume"].value != area.get("volume"):
            # The sides say these now.
            gone = ["height", "length"]
            if area.get("mixing_length") == _assumed_stretch(document).get("mixing_length"):
                gone.append("mixing_length")
            area = {key: value for key, value in area.items() if key not in gone}
            area = _assumed_stretch(document | {"area": area | {"volume": self["volume"].value}}) | area
        answers = {each.name: each.value for each in self}
        if answers.get("elevation", "") != area.get("elevation", ""):
            area["expand_to_room_pressure"] = True
        return document | {"area": area | answers}


def _assumed_stretch(document: Document) -> dict[str, str]:
    """The mixing length of a long room, which the full editor would propose. Else nothing."""
    area = {key: value for key, value in document["area"].items() if key != "mixing_length"}
    tree = document | {"area": area}
    with suppress(InvalidInput):
        area = with_case(tree, walk(tree, site_library()).inputs, LONG)["area"]
    return {key: value for key, value in area.items() if key == "mixing_length"}


@require_http_methods(["GET", "HEAD", "POST"])
def new_room(request: HttpRequest) -> HttpResponse:
    if "copy" in request.GET:
        return redirect(reverse("new-in-editor", query=request.GET))
    divisions = {d.code: d.name for d in divisions_of(signed_in(request), RoleKind.ENGINEER)}
    if not divisions:
        raise PermissionDenied("Only an engineer may write an assessment. An administrator can make you one.")
    division = Field(
        "division",
        "Which division does it belong to?",
        divisions,
        value=next(iter(divisions)) if len(divisions) == 1 else "",
        hint="Its safety officers sign.",
        if_empty="Choose the division.",
        path=("area", "division"),
    )
    hint = "Its short name in lists and on signs. If empty, it is made from the name."
    code = Field("code", "Has the room a code?", hint=hint, path=("area", "code"), is_folded=True)
    page = _RoomPage(request, {}, division, code)
    if request.method == "POST" and page.read(request.POST.dict()) and (draft := _filed(request, page)):
        return redirect("guide-air", draft.pk)
    return shown(request, None, "guide-room", "room", page=page)


def _filed(request: HttpRequest, page: _RoomPage) -> Assessment | None:
    tree = page.applied_to(with_default_standard(empty_room({})))
    code = page["code"].value or slugify(page["name"].value).upper()[:_LONGEST_CODE].strip("-")
    tree["area"]["code"] = code
    page["code"].error = code_refusal(code) if code else "Give the room a short code, such as B12-104."
    try:
        return None if is_in_doubt(request, page, tree) else create_draft(user=signed_in(request), tree=tree)
    except REFUSALS as refusal:
        page.refuse(problems_of(refusal))
        return None


@require_http_methods(["GET", "HEAD", "POST"])
@step
def size(request: HttpRequest, draft: Assessment) -> HttpResponse:
    document = document_of(draft)
    page = _RoomPage(request, document["area"])
    is_answered = request.method == "POST" and page.read(request.POST.dict())
    if is_answered and saved(request, draft, page, page.applied_to(document)):
        return redirect("guide" if document["components"] else "guide-air", draft.pk)
    return shown(request, draft, "guide-room", "room", page=page)
