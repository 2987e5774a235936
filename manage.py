#!/usr/bin/env python
"""The `odhweb` command, run from a checkout."""

from odhweb.cli import main

if __name__ == "__main__":
    main()
