"""The `pykin` command. It exits with 0 on success, 1 for no solution, and 2 for bad input."""

import io
import os
import sys
from collections.abc import Sequence

from pykin.cli.parser import parse
from pykin.model.errors import PykinError


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # Some consoles have no Greek letters.
    try:
        options = parse(sys.argv[1:] if arguments is None else arguments)
        code: int = options.run(options)
        sys.stdout.flush()
        return code
    except BrokenPipeError:  # The reader has seen enough, as `head` does.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except PykinError as error:
        message = str(error)
    except OSError as error:
        message = f"{error.filename}: {error.strerror}." if error.filename else f"{error}."
    except MemoryError:
        message = "There is not enough memory for this."
    print(f"pykin: {message}", file=sys.stderr)
    return 2
