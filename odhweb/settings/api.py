"""The REST interface. These defaults hold for the routes of every app."""

from typing import Any

from odhweb import __version__

REST_FRAMEWORK: dict[str, Any] = {
    # No browser session: a signature made through one would get round the second authentication.
    "DEFAULT_AUTHENTICATION_CLASSES": ["odhweb.accounts.api.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": [
        "rest_framework.permissions.IsAuthenticated",
        "odhweb.accounts.api.authentication.TokenMayWrite",
    ],
    "DEFAULT_THROTTLE_CLASSES": ["odhweb.accounts.api.throttling.RateLimit"],
    # Bodies are read by assessments.api.requests, under the rules and limits of a document.
    "DEFAULT_PARSER_CLASSES": [],
    "DEFAULT_RENDERER_CLASSES": ["assessments.api.formats.JsonRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "assessments.api.formats.JsonUnlessAsked",
    "DEFAULT_PAGINATION_CLASS": "assessments.api.paging.Paging",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "assessments.api.openapi.operations.Operation",
    "EXCEPTION_HANDLER": "assessments.api.refusals.refusal_for",
}

SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "odhweb",
    "DESCRIPTION": (
        "Oxygen deficiency hazard assessments, and the class that is in force in each area. "
        "Send a token as `Authorization: Bearer TOKEN`. A body is JSON or YAML."
    ),
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SORT_OPERATIONS": False,
    "SORT_OPERATION_PARAMETERS": False,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "POSTPROCESSING_HOOKS": ["assessments.api.openapi.components.add_components"],
}
