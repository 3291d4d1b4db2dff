"""Build, serve, test or measure pykin. Only Python 3.11 or later need be installed."""

import sys

if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 (this is the message for an older Python)
        sys.exit(f"pykin needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    from tools.commands import main

    sys.exit(main())
