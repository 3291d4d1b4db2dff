"""What a student's code finds around it: its output, the rest of the library, its figures."""

import io
import os
import sys
from base64 import b64encode
from importlib.machinery import ModuleSpec
from zipimport import zipimporter

LIBRARY = "/lib/library.zip"
MOST_OUTPUT = 20_000
MOST_FIGURES = 8
# The package that brings each module.
_PACKAGES = {
    "numpy": "numpy",
    "matplotlib": "matplotlib",
    "mpl_toolkits": "matplotlib",
    "pylab": "matplotlib",
}
missed: set[str] = set()


class Flood(BaseException):
    """Not an Exception, so that a student's `except Exception` lets it through."""


class Output(io.StringIO):
    def write(self, text: str) -> int:
        room = MOST_OUTPUT - self.tell()
        super().write(text[:room])
        if len(text) > room:
            raise Flood
        return len(text)


class _RestOfLibrary:
    """Finds what the page's own Python leaves out, even inside a package that it has.

    It is asked last, so it also sees each import of a package that is not loaded, however the
    code came to it. The page then loads that package, and asks again.
    """

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name in _PACKAGES:
            missed.add(_PACKAGES[name])
        return zipimporter("/".join([LIBRARY, *name.split(".")[:-1]])).find_spec(name)


def open_figures() -> list[str]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    if pyplot is None:
        return []
    pictures = []
    for number in pyplot.get_fignums()[:MOST_FIGURES]:
        picture = io.BytesIO()
        pyplot.figure(number).savefig(picture, format="png", dpi=110)
        pictures.append(b64encode(picture.getvalue()).decode())
    pyplot.close("all")
    return pictures


if os.path.exists(LIBRARY):
    sys.meta_path.append(_RestOfLibrary)
