"""The command `mark`, and the worksheet that it and `export` are given."""

import glob
import os
import subprocess
import sys
import tempfile
from argparse import Namespace
from pathlib import Path

import pykin
from pykin.cli.outputs import write
from pykin.formats.decoding import read_file
from pykin.model.errors import PykinError, shown
from pykin.scene.model import LESSONS, MOST_WORKSHEET
from pykin.worksheet.model import Worksheet

CODE_SECONDS = 20
WARNING = (
    "pykin: running students' code. It has all of your rights on this machine: it can read, "
    "change and send your files, and forge its own mark."
)
# Run in a process of its own. Passing is an exit status that no crash or plain exit gives.
_CHECK = """
import os, sys
sys.path.insert(0, sys.argv[2])
from pykin.teach import check
from pykin.teach.pasted import mended
space = {"__name__": "__main__"}
exec(compile(mended(sys.stdin.buffer.read().decode())[0], "<code>", "exec"), space)
os._exit(73 if check(sys.argv[1], space[sys.argv[1]]) else 1)
"""


def worksheet_from(given: str) -> tuple[Worksheet, str]:
    """Return a file's worksheet, or a built-in one by its name, and its text."""
    from pykin.worksheet.course import course_text  # The other commands start faster without.
    from pykin.worksheet.file import read_worksheet, worksheet_text

    content: bytes | str
    if given in LESSONS and not os.path.isfile(given):
        content = course_text(given)
    elif "." in given or os.path.exists(given):
        content = read_file(given, 4 * MOST_WORKSHEET)
    else:
        raise PykinError(f"{shown(given)} is no file, and none of {', '.join(LESSONS)}.")
    return read_worksheet(content, given), worksheet_text(content, given)


def mark(options: Namespace) -> int:
    from pykin.worksheet.marking import marks_for, table_of

    sheet, _ = worksheet_from(options.worksheet)
    files = [file for given in options.files for file in _files(given)]
    if not files:
        raise PykinError(f"There are no files in {options.files[0]}.")
    if options.output and Path(options.output).resolve() in map(
        Path.resolve, map(Path, [*options.files, options.worksheet])
    ):
        raise PykinError(f"{options.output} is one of the files to read. Write to another.")
    if options.run_code:
        print(WARNING, file=sys.stderr)
    rows = [marks_for(sheet, file, _passes if options.run_code else None) for file in files]
    table = table_of(sheet, rows)
    # Excel reads a file with no byte-order mark in the local code page.
    needs_mark = options.output not in (None, "-") and not table.isascii()
    write(options.output, table.encode("utf-8-sig" if needs_mark else "utf-8", errors="replace"))
    if unread := sum(not row.points for row in rows):
        print(
            f"pykin: {unread} of {len(rows)} files could not be marked. See the notes.",
            file=sys.stderr,
        )
    if any(None in row.points for row in rows):
        print("pykin: students' code was left out of the marks. See --run-code.", file=sys.stderr)
    return 0


def _files(given: str) -> list[str]:
    """A folder stands for all files in it. Windows leaves a * for the program to expand."""
    if os.path.isdir(given):
        found = Path(given).rglob("*")
        return sorted(str(it) for it in found if it.is_file() and not it.name.startswith("."))
    return [given] if os.path.exists(given) else sorted(glob.glob(given)) or [given]


def _passes(exercise: str, code: str) -> bool:
    home = str(Path(pykin.__file__).parent.parent)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            done = subprocess.run(
                [sys.executable, "-c", _CHECK, exercise, home],
                input=code.encode(),
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                cwd=folder,
                env={**os.environ, "MPLBACKEND": "agg"},
                timeout=CODE_SECONDS,
            )
        except subprocess.TimeoutExpired:
            return False
    return done.returncode == 73
