"""Tables, files and the progress bar."""

import os
import sys
from collections.abc import Generator, Sequence
from pathlib import Path
from time import monotonic
from typing import TypeVar

from pykin.model.errors import PykinError

T = TypeVar("T")


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Print with the first column to the left and the others to the right."""
    rows = [[cell if cell.isprintable() else ascii(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *rest in rows:
        print("  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip())


def write(file: str | None, content: bytes) -> None:
    """Write to standard output, or replace a file in one step, so that it is never half written."""
    if file in (None, "-"):
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
        return
    target = Path(str(file)).resolve()
    partial = Path(f"{target}.{os.getpid()}.partial")
    try:
        if target.exists() and not target.is_file():  # A pipe or a device must not be replaced.
            target.write_bytes(content)
            return
        partial.write_bytes(content)
        partial.replace(target)
    except OSError as error:
        raise PykinError(f"Cannot write {file}: {error.strerror}.") from None
    finally:
        if os.path.exists(partial):
            partial.unlink()


def with_progress(work: Generator[float, None, T], total: float) -> T:
    """Run work that yields how far it has come. On a terminal, long work shows a bar."""
    due, shown = monotonic() + 0.3, False
    on_terminal = sys.stderr.isatty()
    try:
        while True:
            done = next(work)
            if on_terminal and monotonic() > due:
                due, shown, share = monotonic() + 0.1, True, done / (total or 1)
                print(
                    f"\r[{'#' * int(30 * share):-<30}] {share:4.0%}",
                    end="",
                    file=sys.stderr,
                    flush=True,
                )
    except StopIteration as end:
        return end.value  # type: ignore[no-any-return]
    finally:
        if shown:
            print(f"\r{'':37}\r", end="", file=sys.stderr)
