"""The program's own sentences and bare figures, in the units of their page or note."""

from django import template

from assessments.display.figures import NO_VALUE
from assessments.views.access import display_units
from odhweb.accounts.site import site_settings
from odhweb.reading import metric
from odhweb.reading.display import GAS_IN_SI, System, shown, shown_figure

register = template.Library()


def _system(context: template.Context) -> System:
    """A part that is included with `only` has lost `units`, and a sign or a mail has no reader."""
    units = context.get("units")
    if units not in ("us", "si"):
        request = getattr(context, "request", None)
        units = display_units(request) if request else site_settings().units
    return "si" if units == "si" else "us"


@register.simple_tag(takes_context=True)
def in_units(context: template.Context, sentence: str) -> str:
    return metric.in_units(str(sentence), _system(context))


@register.simple_tag(takes_context=True)
def hint_in_units(context: template.Context, hint: str) -> str:
    return metric.in_units(str(hint), _system(context), is_example=True)


@register.simple_tag(takes_context=True)
def figure_in(context: template.Context, value: float | None, unit: str) -> str:
    """For a column whose heading is `unit_for`."""
    return NO_VALUE if value is None else shown_figure(value, unit, _system(context))


@register.simple_tag(takes_context=True)
def unit_for(context: template.Context, unit: str) -> str:
    return shown(1, unit, _system(context))[1]


@register.simple_tag
def gas_in_si() -> str:
    return GAS_IN_SI
