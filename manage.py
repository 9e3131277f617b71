#!/usr/bin/env python
"""The `voltplan` command, for use in a checkout."""

import sys

from planner.cli import main

if __name__ == "__main__":
    sys.exit(main())
