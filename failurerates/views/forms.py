"""The fields of the library's forms. The services check what is typed into them."""

from functools import partial
from typing import Any

from django import forms

from failurerates.models import Measure
from odhweb.accounts.models import Division
from odhweb.acting import form_page


def line(label: str, hint: str = "", *, needed: bool = False, **attributes: str) -> forms.CharField:
    widget = forms.TextInput({"required": needed, **attributes})
    return forms.CharField(label=label, help_text=hint, required=False, widget=widget)


def prose(label: str, hint: str = "", *, needed: bool = False) -> forms.CharField:
    widget = forms.Textarea({"required": needed, "rows": 3})
    return forms.CharField(label=label, help_text=hint, required=False, widget=widget)


def rate_key(label: str, hint: str) -> forms.CharField:
    """Its page supplies `published_rates`, which the browser offers as one types."""
    return line(label, hint, list="published-rates", autocomplete="off")


class DescriptionForm(forms.Form):
    title = line("Title", needed=True)
    citation = prose(
        "Citation", "Where the rates come from, as an engineering note should cite it.", needed=True
    )
    remark = prose("Remark", "Optional. What a user of these rates should know.")


class EditionForm(DescriptionForm):
    key = line("Key", "Begins each rate's key, such as our-site-2026. It cannot be changed.", needed=True)
    field_order = ["key"]


class RateForm(forms.Form):
    replaces = rate_key("Replaces", "Optional. The key of the published rate that this one corrects.")
    component = line("Component", "A correction may leave this and the failure mode as they were.")
    failure_mode = line("Failure mode")
    rate = line(
        "Rate", "With its unit: 4e-7 /h, 2 /yr, 3e-2 /demand, 1e-9 /m/h or 2e-11 /h*D/t.", needed=True
    )
    basis = prose("Basis", "Optional. How the figure was found.")
    table = line("Table", "Optional. Where it stands in the cited document.")
    leak_area = line("Leak area", "Optional. The size of hole that the rate is for, such as 10 mm^2.")
    key = line("Key", "Optional, such as bayonet/leak. The edition's key goes in front.")


class TableForm(forms.Form):
    file = forms.FileField(label="Table", help_text="CSV, TSV, xlsx, xls or ods.", allow_empty_file=True)
    sheet = line("Sheet", "Needed only where several sheets hold rates.")


class ServiceForm(forms.Form):
    size = line("How many", "The number in service, on average. For pipe, its length in m.", needed=True)
    service = line("Hours or demands, each", "What one item saw, such as 125,000 or 5.5 yr.", needed=True)
    note = line("Period and source", "Optional, such as 2019 to 2025, from the run log.")


class NameForm(forms.Form):
    name = line("Equipment", "Items that are alike enough to share a rate.", needed=True)


class PopulationForm(NameForm, ServiceForm):
    division = forms.ModelChoiceField(Division.objects.none(), empty_label=None)
    measure = forms.ChoiceField(label="Counted in", choices=Measure.choices)
    field_order = ["name", "division", "measure"]

    def __init__(self, *args: Any, divisions: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["division"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = divisions


class FailureModeForm(forms.Form):
    failure_mode = line(
        "Failure mode", "Such as leak or rupture. Add one that never happened too.", needed=True
    )
    handbook = rate_key("Handbook rate", "Optional. The key of the library's rate to compare it with.")


class FailureForm(forms.Form):
    count = line("Number of failures", "1, or a tally from older records.", needed=True, inputmode="numeric")
    date = line("Date", "Optional.", type="date")
    note = prose("What happened", "Optional. Record a failure that set off an alarm under Alarms instead.")


library_form = partial(form_page, template="failurerates/form.html")
