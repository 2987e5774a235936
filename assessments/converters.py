"""`<area_code:code>` and `<standard_key:key>` in a route."""

from django.urls import register_converter
from django.urls.converters import StringConverter


class AreaCodeConverter(StringConverter):
    regex = "[A-Za-z0-9_.-]+"


class StandardKeyConverter(StringConverter):
    regex = "[a-z0-9.-]+"


register_converter(StandardKeyConverter, "standard_key")
register_converter(AreaCodeConverter, "area_code")
