"""Pyodide and the libraries for it, fetched once into the user's cache, and copied into a site."""

import hashlib
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from platformdirs import user_cache_path

# Pyodide comes first in the list, and the platform and Python version in _PIP must match it. pydantic needs one exact
# version of pydantic-core. Pin only final releases, since NumPy deletes its release candidates from PyPI.
_PINS = Path(__file__).with_name("runtime.sha256")
_PYODIDE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip")
_NPM = "pack --ignore-scripts --fetch-retries 0 --fetch-timeout 60000"
_PIP = "download --no-deps --only-binary :all: --retries 1 --python-version 3.14 --platform pyemscripten_2026_0_wasm32"


class Unavailable(Exception):
    """The message says why, in a few words."""


def _is_whole(file: Path, checksum: str) -> bool:
    return file.is_file() and hashlib.sha256(file.read_bytes()).hexdigest() == checksum


def _fetch(file: Path, checksum: str) -> None:
    name, version = file.name.removesuffix(".tgz").split("-")[:2]
    if file.suffix == ".whl":
        tool, command = "pip", [sys.executable, "-m", "pip", *_PIP.split(), f"{name}=={version}"]
    elif npm := shutil.which("npm"):
        tool, command = "npm", [npm, *_NPM.split(), f"{name}@{version}"]
    else:
        raise Unavailable("npm is not installed")
    file.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=file.parent) as scratch:
        if subprocess.run(command, cwd=scratch, capture_output=True, stdin=subprocess.DEVNULL).returncode:
            raise Unavailable(f"{tool} could not fetch {name} {version}")
        if not _is_whole(Path(scratch, file.name), checksum):
            raise Unavailable(f"the {name} {version} that {tool} fetched does not have the pinned hash")
        Path(scratch, file.name).replace(file)


def fetched() -> list[Path]:
    """The archive of Pyodide, and then the wheels. Each is checked against its hash every time."""
    files = []
    for checksum, name in map(str.split, _PINS.read_text().splitlines()):
        files.append(user_cache_path("predprey", appauthor=False) / name)
        try:
            if not _is_whole(files[-1], checksum):
                _fetch(files[-1], checksum)
        except OSError as error:
            raise Unavailable(f"{error.filename}: {error.strerror}") from None
    return files


def copy_to(folder: Path) -> list[str]:
    """Write the runtime and its licences. Returns the names of the wheels."""
    archive, *wheels = fetched()
    folder.mkdir(parents=True, exist_ok=True)
    with tarfile.open(archive) as package:
        for name in _PYODIDE_FILES:
            (folder / name).write_bytes(package.extractfile(f"package/{name}").read())  # type: ignore[union-attr]
    for file in (*wheels, _PINS.with_name("LICENCES.txt")):
        shutil.copyfile(file, folder / file.name)
    return [wheel.name for wheel in wheels]
