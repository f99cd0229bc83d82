"""`python -m fluxoid` is the fluxoid command."""

import sys

from _fluxoid_command import main

if __name__ == "__main__":
    sys.exit(main())
