"""The package's shape. The import rules themselves are in pyproject.toml."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from support import ROOT

from predprey import STUDIES
from predprey_book import book
from predprey_book.figures.cells import Notebook
from predprey_book.files import PACKAGE


def lint_imports(source):
    program = "import sys; from importlinter.cli import lint_imports; sys.exit(lint_imports(no_cache=True))"
    environment = os.environ | {"PYTHONPATH": str(source)}
    return subprocess.run([sys.executable, "-c", program], cwd=ROOT, env=environment, capture_output=True, text=True)


def test_the_import_rules_hold():
    result = lint_imports(ROOT / "src")
    assert result.returncode == 0, result.stdout


@pytest.mark.parametrize(
    ("file", "line"),
    [
        ("foxes/painting.py", "from predprey import pit"),
        ("common/style.py", "from ..tools import build"),
        ("pit/analysis.py", "import predprey_book.pit.claims"),
        ("pit/model.py", "from predprey.common import style"),
    ],
)
def test_the_import_rules_catch(tmp_path, file, line):
    shutil.copytree(PACKAGE, tmp_path / "predprey", ignore=shutil.ignore_patterns("__pycache__"))
    with (tmp_path / "predprey" / file).open("a") as module:
        module.write(line)
    assert "BROKEN" in lint_imports(tmp_path).stdout


def test_importing_a_study_loads_no_library_that_it_may_not_use():
    program = f"import sys, {', '.join(f'predprey.{study}.analysis' for study in STUDIES)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"matplotlib", "seaborn", "IPython", "ipywidgets", "jupyter_client", "sphinx"} & set(loaded)
    assert not {"numba", "scipy.optimize", "scipy.special", "scipy.spatial"} & set(loaded)


def names(requirements):
    return {re.match(r"[\w.-]+", line)[0].lower().replace("_", "-") for line in requirements}


PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_every_imported_library_is_declared():
    nodes = [node for file in PACKAGE.rglob("*.py") for node in ast.walk(ast.parse(file.read_bytes()))]
    cells = (Notebook(file).source for file in book.notebooks(ROOT))
    nodes += [node for source in cells for node in ast.walk(ast.parse(source))]
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    libraries = {module.partition(".")[0] for module in modules} - {*sys.stdlib_module_names, "predprey"}
    homes, declared = packages_distributions(), names(PROJECT["dependencies"])
    assert [library for library in libraries if not names(homes[library]) & declared] == []


def test_requirements_hold_the_package_and_its_libraries_but_no_developers_tool():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    tools = names(PROJECT["optional-dependencies"]["dev"])
    assert "-e ." in lines
    assert names(PROJECT["dependencies"]) <= names(lines)
    assert not tools & names(lines)
    assert tools <= names((ROOT / "requirements-dev.txt").read_text().splitlines())
