import re
import subprocess
import sys

import pytest

from predprey import STUDIES
from predprey.common.fingerprint import PACKAGE

LAYERS = {"model": 0, "analysis": 1, "readings": 2, "measures": 3, "claims": 4, "figures": 5, "lab": 5}


def imported(file):
    """Every `predprey.a.b` that a file imports from, or imports, as (a, b)."""
    text = file.read_text(encoding="utf-8")
    found = re.findall(r"from predprey\.(\w+)\.(\w+)", text)
    for package, names in re.findall(r"from predprey\.(\w+) import (.+)", text):
        found += [(package, name) for name in names.split(", ")]
    return found


def test_common_imports_nothing_above_it():
    assert {package for file in (PACKAGE / "common").rglob("*.py") for package, _ in imported(file)} == {"common"}


@pytest.mark.parametrize("study", STUDIES)
def test_imports_run_one_way(study):
    for file in (PACKAGE / study).glob("*.py"):
        for package, module in imported(file):
            assert package in ("common", study), file
            if package == study and module in LAYERS:
                assert LAYERS[module] < LAYERS.get(file.stem, 2), (file, module)


def test_a_model_loads_no_plotting_or_jupyter_library():
    program = f"import sys, {', '.join(f'predprey.{study}' for study in STUDIES)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"matplotlib", "seaborn", "IPython", "ipywidgets", "jupyter_client", "sphinx"} & set(loaded)
