"""The REST interface."""

from typing import Any

REST_FRAMEWORK: dict[str, Any] = {}
