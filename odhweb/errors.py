"""Refusals that services raise, beside `InvalidInput` (400) and Django's `PermissionDenied` (403)."""


class WrongState(Exception):
    """The record is not in a state that allows this (409)."""


class StaleVersion(Exception):
    """Someone else saved since the caller last read (412)."""
