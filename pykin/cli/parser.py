"""The command's options and its help."""

import argparse
import re
from collections.abc import Callable, Sequence

import pykin
from pykin.cli import hosting, kinematics, paths, worksheets
from pykin.ik.objectives import OBJECTIVES

_TARGET = "where the tip should be, and optionally its heading in degrees"


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    joined: list[str] = []
    for argument in arguments:
        # argparse would take "-1.2,0.5" for an option, so it is tied to the one before it.
        if (
            joined
            and re.fullmatch(r"--[a-z-]+", joined[-1])
            and re.match(r"-([0-9.]|inf|nan)", argument)
        ):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return _parser().parse_args(joined)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pykin",
        description="Kinematics of planar robot arms. Angles are in degrees.",
        epilog="examples:\n  pykin ik --lengths 1,0.8 --target -1.2,0.5\n  pykin serve\n\n"
        "exit status: 0 success, 1 no solution, 2 bad input",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"pykin {pykin.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(
        run: Callable[[argparse.Namespace], int], summary: str, *examples: str
    ) -> argparse.ArgumentParser:
        name = run.__name__
        made = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog="examples:\n"
            + "\n".join(f"  pykin {name} {line}".rstrip() for line in examples),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        made.set_defaults(run=run)
        if name not in ("serve", "export", "mark"):
            _add_arm(made)
        if name in ("fk", "ik", "path", "info"):
            made.add_argument("--json", action="store_true", help="print JSON, for scripts")
        if name in ("fk", "ik", "path"):
            words = "measure every link's angle from the base's x axis"
            made.add_argument("--absolute", action="store_true", help=words)
        return made

    fk = command(
        kinematics.fk, "find the tip from the joint angles", "--lengths 1,0.8 --angles 30,45"
    )
    fk.add_argument(
        "--angles", required=True, metavar="Q1,Q2,...", help="in degrees, or a length for a slide"
    )
    fk.add_argument("--explain", action="store_true", help="show the working")

    ik = command(
        kinematics.ik,
        "find the joint angles that reach a target",
        "--lengths 1,0.8 --target -1.2,0.5 --explain",
        "--lengths 1,0.8,0.5 --limits -90:90,free,0:150 --target 1.2,1,45 --json",
        "--chain 'R(q1)tx(0.2)ty(q2)' --target -2,-3",
    )
    ik.add_argument("--target", required=True, metavar="X,Y[,HEADING]", help=_TARGET)
    ik.add_argument("--near", metavar="Q1,Q2,...", help="a pose to stay close to")
    ik.add_argument(
        "--prefer",
        choices=[name for name in OBJECTIVES if name != "clearance"],
        help="what the first solution should be best at",
    )
    ik.add_argument("--explain", action="store_true", help="show the working")

    path = command(
        paths.path,
        "turn a table of points into a table of joint angles, holding one branch",
        "points.csv --lengths 1,0.8",
        "points.csv --lengths 1,0.8 --absolute --tolerance 0.001 --output angles.csv",
    )
    path.add_argument("file", help="a table of x, y and optionally heading; - for standard input")
    path.add_argument("-o", "--output", metavar="FILE", help="write here, and only on success")
    path.add_argument(
        "--branch", choices=["elbow-down", "elbow-up"], help="default: the first that works"
    )
    path.add_argument(
        "--tolerance",
        metavar="LENGTH",
        help="add rows until the tip stays this close to the straight lines",
    )
    path.add_argument(
        "--decimal", choices=[".", ","], metavar="MARK", help="the table's decimal mark, . or ,"
    )

    info = command(
        kinematics.info,
        "describe an arm, or write it as URDF",
        "--lengths 1,0.8 --write-urdf arm.urdf",
        "--urdf arm.urdf --json",
    )
    info.add_argument("--write-urdf", metavar="FILE", help="export the arm; - for standard output")

    plot = command(
        kinematics.plot,
        "draw the arm in its workspace",
        "--lengths 1,0.8 --target 1.2,0.5 --output arm.png",
    )
    what = plot.add_mutually_exclusive_group()
    what.add_argument("--target", metavar="X,Y[,HEADING]", help=_TARGET)
    what.add_argument("--angles", metavar="Q1,Q2,...", help="a pose, in degrees")
    plot.add_argument(
        "-o",
        "--output",
        default="arm.png",
        metavar="FILE",
        help=".png, .svg or .pdf (default: arm.png)",
    )

    serve = command(hosting.serve, "open the page from this machine", "", "--port 8000 --no-open")
    serve.add_argument(
        "--port", type=int, help="default: 8000, or the next free one if that is taken"
    )
    serve.add_argument("--no-open", action="store_true", help="do not open a browser")

    export = command(
        hosting.export,
        "write the page out, as a site or as one file",
        "site",
        "pykin.html --scene 'lengths=2,1&target=2,1'",
        "week3.zip --worksheet inverse",
    )
    export.add_argument(
        "destination", help="a folder for the site, a name ending in .html, or .zip for SCORM 1.2"
    )
    sheet = "a .toml file, or the name of a lesson for its built-in one"
    export.add_argument(
        "--worksheet", metavar="FILE|NAME", help=f"the worksheet that it opens on: {sheet}"
    )
    export.add_argument("--scene", metavar="LINK|FILE", help="the scene that it opens on")
    export.add_argument(
        "--packages",
        nargs="?",
        const="download",
        metavar="download|FOLDER|none",
        help="where NumPy and Matplotlib for students' code come from "
        "(default: this pykin's own, if it was built with them)",
    )
    export.add_argument(
        "--matplotlib", action="store_true", help="put Matplotlib in a single file, beside NumPy"
    )

    mark = command(
        worksheets.mark,
        "mark students' hand-ins, as one CSV table",
        "week3.toml hand-ins --output marks.csv",
    )
    mark.add_argument("worksheet", help=sheet)
    mark.add_argument("files", nargs="+", metavar="FILE", help="hand-ins, or folders of them")
    mark.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    mark.add_argument(
        "--run-code",
        action="store_true",
        help="run students' code to mark it, with all of your rights on this machine",
    )
    return parser


def _add_arm(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the arm")
    source = group.add_mutually_exclusive_group(required=True)
    source.add_argument("--lengths", metavar="L1,L2,...", help="from the base outwards")
    source.add_argument(
        "--chain", metavar="TEXT", help="any planar arm, as in 'R(q1) tx(1) tx(q2)'"
    )
    source.add_argument(
        "--urdf", metavar="FILE", help="angles are then its own joint values; - for standard input"
    )
    group.add_argument(
        "--limits",
        metavar="LO:HI,...",
        help="for each joint, a range in degrees (a slide's in lengths) or 'free'",
    )
    group.add_argument("--base", metavar="X,Y[,ANGLE]", help="without --urdf: where the arm stands")
    group.add_argument("--tip", metavar="LINK", help="with --urdf: the link that ends the arm")
    group.add_argument("--last-length", metavar="LENGTH", help="with --urdf: if the file has none")
    group.add_argument(
        "--hold",
        action="append",
        metavar="JOINT=VALUE",
        help="with --urdf: keep a joint still, in degrees or metres; once for each",
    )
