"""`python -m comparisons` is the `bondline` command."""

import sys

from .cli import main

sys.exit(main())
