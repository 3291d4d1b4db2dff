"""The real NumPy and Matplotlib for WebAssembly are only in Pyodide's own distribution.

These two small wheels take their place in the lock file, with just what the runner asks of pyplot.
"""

import hashlib
import io
import json
import zipfile

from tools import site

PYPLOT = """
from base64 import b64decode
PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
numbers = []
class Figure:
    def savefig(self, file, **options): file.write(b64decode(PNG))
def plot(): numbers.append(1)
def get_fignums(): return numbers
def figure(number): return Figure()
def close(which): numbers.clear()
"""
NUMPY, MATPLOTLIB = "numpy-0-py3-none-any.whl", "matplotlib-0-py3-none-any.whl"


def write_stand_ins(folder, answer=42):
    """Write both wheels and a lock file that names them, and return that file."""
    contents = {
        NUMPY: {"numpy/__init__.py": f"answer = {answer}"},
        MATPLOTLIB: {
            "matplotlib/__init__.py": "import numpy",
            "matplotlib/pyplot.py": PYPLOT,
            "pylab.py": "from matplotlib.pyplot import *",
        },
    }
    data = json.loads((site.PYODIDE / "pyodide-lock.json").read_text())
    for file_name, files in contents.items():
        content, name = io.BytesIO(), file_name.partition("-")[0]
        files[f"{name}-0.dist-info/METADATA"] = f"Name: {name}\nVersion: 0\n"
        with zipfile.ZipFile(content, "w") as wheel:
            for path, text in files.items():
                wheel.writestr(zipfile.ZipInfo(path), text)
        (folder / file_name).write_bytes(content.getvalue())
        data["packages"][name] |= {
            "file_name": file_name,
            "sha256": hashlib.sha256(content.getvalue()).hexdigest(),
            "depends": ["numpy"] * (name != "numpy"),
        }
    (folder / "lock.json").write_text(json.dumps(data))
    return folder / "lock.json"


def build_with_stand_ins(folder, answer=42):
    """Build folder/dist with the stand-ins in it, and return its site."""
    site.build(folder / "dist", str(folder), write_stand_ins(folder, answer))
    return folder / "dist" / "site"
