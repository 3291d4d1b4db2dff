"""`python -m pykin` is the `pykin` command."""

from pykin.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
