"""The form of an alternative: its name, and the values of one part of the document."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any
from urllib.parse import quote

from django import forms

from assessments.documents import Document
from assessments.documents.doubts.asking import Doubt
from assessments.documents.editing.entries import names_in
from assessments.documents.schema.modes import NO_FANS
from assessments.documents.values.scalars import Choice, Flag
from assessments.documents.values.shapes import ByName, ListOf, at_path, capitalised
from assessments.documents.variants.changes import Change, Changed, text_of
from assessments.documents.variants.parts import Part, Slot
from odhweb.asking import ask

_IN_SERVICE = "in_service"


class AlternativeForm(forms.Form):
    name = forms.CharField(label="Name of the alternative", max_length=200, help_text="Such as Second fan.")
    remark = forms.CharField(
        label="Remark",
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="Such as its cost, or why it was not chosen.",
    )

    def __init__(self, changed: Changed, part: Part | None, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.changed, self.part = changed, part
        slots = part.slots(changed.document) if part else []
        self.slots = {"at." + ".".join(quote(str(step), safe="") for step in s.path): s for s in slots}
        self.fields |= {name: _field(slot, changed.document) for name, slot in self.slots.items()}
        modes = [mode for mode in changed.document["modes"] if mode.get("fans") != NO_FANS]
        if part and part.path == ["fans"] and len(changed.document["modes"]) > 1 and modes:
            self.fields[_IN_SERVICE] = forms.MultipleChoiceField(
                label="It is in service in",
                choices=[(mode["name"], mode["name"]) for mode in modes],
                initial=[mode["name"] for mode in modes if not mode.get("fans")],
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )

    def groups(self) -> list[dict[str, Any]]:
        """By heading. A group in which nothing is given is folded."""
        by_heading: dict[str, list[forms.BoundField]] = {}
        for name, slot in self.slots.items():
            by_heading.setdefault(slot.heading, []).append(self[name])
        if _IN_SERVICE in self.fields:
            by_heading[""].append(self[_IN_SERVICE])
        return [
            {"heading": heading, "fields": fields, "is_open": any(field.value() for field in fields)}
            for heading, fields in sorted(by_heading.items(), key=lambda each: bool(each[0]))
        ]

    def ask(self, doubts: Iterable[Doubt], tree: Document) -> bool:
        """Puts each question under the field that holds its text. `tree` is the changed document."""
        for doubt, (name, slot) in product(doubts, self.slots.items()):
            if doubt.path[-1:] == slot.path[-1:] and at_path(tree, doubt.path) == self.cleaned_data.get(name):
                ask(self, name, doubt.question, doubt.choices)
        return bool(self.errors)

    def new_changes(self) -> list[Change]:
        """Of the fields that differ from what the form showed."""
        if self.part is None:
            return []
        typed = {
            slot.path: _value(slot, self.cleaned_data[name])
            for name, slot in self.slots.items()
            if name in self.changed_data
        }
        changes = self.part.changes_for(typed, self.changed.document)
        if _IN_SERVICE in self.fields:
            changes += self._where_it_runs(typed.get(("name",)) or "")
        return changes

    def _where_it_runs(self, fan: str) -> Iterator[Change]:
        """Left to itself, a new fan runs in just the modes that say nothing of fans."""
        for step, mode in self.changed.entries("modes"):
            path, runs = ["modes", step, "fans", fan], mode["name"] in self.cleaned_data[_IN_SERVICE]
            if not runs and mode.get("fans") != NO_FANS:
                yield {"action": "set", "path": path, "value": 0}
            elif runs and mode.get("fans"):
                yield {"action": "remove", "path": path}


def _field(slot: Slot, document: Document) -> forms.Field:
    key, node, text = slot.key, slot.node, text_of(slot.value)
    options: dict[str, Any] = {
        "label": slot.prompt,
        "help_text": key.help,
        "required": False,
        "show_hidden_initial": True,
    }
    if isinstance(node, Flag):
        return forms.BooleanField(initial=str(slot.value).lower() in ("true", "yes"), **options)
    if isinstance(node, ByName):
        choices = [("", "As given for each fan"), (node.word, "No fan runs")]
        options["help_text"] = ""
        return forms.ChoiceField(choices=choices, initial=text, **options)
    names = [(name, name) for name in names_in(document, key.refers_to)]
    if key.refers_to and isinstance(node, ListOf):
        boxes = forms.CheckboxSelectMultiple
        return forms.MultipleChoiceField(choices=names, initial=slot.value or [], widget=boxes, **options)
    if isinstance(node, Choice):
        words = [(word, key.choices.get(word, capitalised(word))) for word in node.words]
        if not text or node.find(text):
            empty = ("", capitalised(key.empty or "not given"))
            return forms.ChoiceField(choices=[empty, *words], initial=node.find(text), **options)
    if key.refers_to and slot.path[-1] == key.name:
        return forms.ChoiceField(choices=[("", "None"), *names], initial=text, **options)
    if isinstance(node, ListOf):
        options["help_text"] += " Put a semicolon between two."
    return forms.CharField(initial=text, widget=forms.TextInput({"placeholder": key.empty}), **options)


def _value(slot: Slot, cleaned: Any) -> Any:
    if isinstance(slot.node, ListOf) and isinstance(cleaned, str):
        cleaned = [part.strip() for part in cleaned.split(";") if part.strip()]
    return cleaned if isinstance(cleaned, bool) else cleaned or None
