"""The site's library, as documents look rates up in it."""

from collections.abc import Mapping

from failurerates.shipped import shipped_library


def site_library() -> Mapping[str, str]:
    return shipped_library()
