"""The package's shape. The import rules themselves are in pyproject.toml."""

import ast
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from support import ROOT, lint_imports

from predprey import STUDIES
from predprey_book import book
from predprey_book.source_text import Notebook

SOURCE = ROOT / "src"


def test_the_import_rules_hold():
    result = lint_imports(SOURCE)
    assert result.returncode == 0, result.stdout


@pytest.mark.parametrize(
    ("file", "line"),
    [
        ("predprey/foxes/analysis.py", "from predprey import pit"),
        ("predprey/pit/analysis.py", "import predprey_book.pit.claims"),
        ("predprey/pit/model.py", "import matplotlib"),
        ("predprey/pit/model.py", "from predprey.pit import analysis"),  # a circle
        ("predprey_book/foxes/painting.py", "from predprey_book.pit import measures"),
        ("predprey_book/figures/style.py", "from ..tools import cli"),
        ("predprey_book/claims/scorecard.py", "from predprey_book.claims import replication"),  # a circle
    ],
)
def test_the_import_rules_catch(tmp_path, file, line):
    shutil.copytree(SOURCE, tmp_path, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True)
    with (tmp_path / file).open("a") as module:
        module.write(line)
    assert "BROKEN" in lint_imports(tmp_path).stdout


def libraries_loaded(code):
    """The installed libraries that some code loads, beyond those that Python starts with."""
    program = f"import sys; before = set(sys.modules); {code}; print(*set(sys.modules) - before)"
    loaded = {
        name.partition(".")[0] for name in subprocess.check_output([sys.executable, "-c", program], text=True).split()
    }
    return loaded & {*packages_distributions(), "predprey_book"} - {"predprey"}


def test_a_model_and_its_runs_need_only_numpy_and_pydantic():
    allowed = libraries_loaded(
        "import numpy.random, pydantic; pydantic.create_model('M', x=(int, pydantic.Field(1, ge=0)))"
    )
    imports = "; ".join(f"import predprey.{study}" for study in STUDIES)
    runs = "; ".join(f"predprey.{study}.simulate.runs(None, 10, 3, 1)" for study in STUDIES)
    assert libraries_loaded(imports) <= allowed
    assert libraries_loaded(f"sys.modules['numba'] = None; {imports}; {runs}") - {"numba"} <= allowed
    assert "pandas" in libraries_loaded(f"{imports}; predprey.pit.simulate()") - allowed


MODULES = [file for study in STUDIES for file in sorted((SOURCE / "predprey" / study).glob("[!_]*.py"))]


@pytest.mark.parametrize("file", MODULES, ids=lambda file: f"{file.parent.name}.{file.stem}")
def test_a_studys_public_functions_say_what_they_take(file):
    """An argument that many share may be explained once, at the top of the file. `p` is always the parameters."""
    tree = ast.parse(file.read_bytes())
    for function in (node for node in tree.body if isinstance(node, ast.FunctionDef) and node.name[0] != "_"):
        words = f"{ast.get_docstring(tree)} {ast.get_docstring(function)}"
        arguments = [item.arg for item in ast.walk(function.args) if isinstance(item, ast.arg)]
        assert ast.get_docstring(function), function.name
        assert [name for name in arguments if name != "p" and not re.search(rf"(`|:param ){name}\b", words)] == [], (
            function.name
        )
        assert "Any" not in ast.unparse(function.args) + ast.unparse(function.returns), function.name


def test_importing_an_analysis_loads_no_slow_library_before_it_is_used():
    analyses = [f"predprey.{file.parent.name}.analysis" for file in MODULES if file.stem == "analysis"]
    program = f"import sys, {', '.join(analyses)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"matplotlib", "seaborn", "IPython", "ipywidgets", "jupyter_client", "sphinx"} & set(loaded)
    assert not {"numba", "scipy.optimize", "scipy.special", "scipy.spatial"} & set(loaded)


def names(requirements):
    return {re.match(r"[\w.-]+", line)[0].lower().replace("_", "-") for line in requirements}


PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_every_imported_library_is_declared():
    nodes = [node for file in SOURCE.rglob("*.py") for node in ast.walk(ast.parse(file.read_bytes()))]
    cells = (Notebook(file).source for file in book.notebooks(ROOT))
    nodes += [node for source in cells for node in ast.walk(ast.parse(source))]
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    libraries = {module.partition(".")[0] for module in modules} - {
        *sys.stdlib_module_names,
        "predprey",
        "predprey_book",
    }
    homes, declared = packages_distributions(), names(PROJECT["dependencies"])
    assert [library for library in libraries if not names(homes[library]) & declared] == []


def test_requirements_hold_the_package_and_its_libraries_but_no_developers_tool():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    tools = names(PROJECT["optional-dependencies"]["dev"])
    assert "-e ." in lines
    assert names(PROJECT["dependencies"]) <= names(lines)
    assert not tools & names(lines)
    assert tools <= names((ROOT / "requirements-dev.txt").read_text().splitlines())
