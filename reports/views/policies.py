"""What the content security policy must allow for a response that is not a page."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from csp.decorators import csp_update

View = TypeVar("View", bound=Callable[..., Any])


def viewable_in_browser(view: View) -> View:
    """Some browsers show a PDF as a plug-in of a page that they make for it."""
    return cast(View, csp_update({"object-src": ["'self'"], "style-src": ["'unsafe-inline'"]})(view))
