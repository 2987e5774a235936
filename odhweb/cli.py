"""The `odhweb` command."""

import sys

from odhweb.startup import prepare_site


def main() -> None:
    prepare_site()
    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
