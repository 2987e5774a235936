"""`<area_code:code>` in a route."""

from django.urls import register_converter
from django.urls.converters import StringConverter


class AreaCodeConverter(StringConverter):
    regex = "[A-Za-z0-9_.-]+"


register_converter(AreaCodeConverter, "area_code")
