"""The page's `sitecustomize`, which spares Python some work as it starts.

It leans on private parts of the standard library, whose version is locked with Pyodide's.
"""

import gc
import sys
import zipimport
from types import ModuleType


class Postponed(ModuleType):
    """A module that is not imported until one of its names is used."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(__import__(self.__name__), name)


def read_once(importer: object, name: str) -> object:
    """zipimport reads each module to learn its file's name, and then again to run it."""
    key = importer, name
    return waiting.pop(key, None) or waiting.setdefault(key, read(importer, name))


gc.disable()  # Nothing that is made now is garbage. worker.js turns the collector on again.
sys.modules["_colorize"] = Postponed("_colorize")  # Only a traceback needs its many dataclasses.
waiting: dict[object, object] = {}
read, vars(zipimport)["_get_module_code"] = vars(zipimport)["_get_module_code"], read_once
