"""docs/adding-a-study.md, followed in a copy of the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys

import jupytext
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from small_book import edit, succeeds, write
from support import ROOT, lint_imports, predprey

GUIDE, EXAMPLE = (ROOT / "docs" / "adding-a-study.md").read_text(encoding="utf-8"), ROOT / "docs" / "fifth-study"


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """Steps 1 and 2. The four studies' pages and notebooks are left out, since they take minutes to build."""
    folder = tmp_path_factory.mktemp("checkout")
    shutil.copytree(ROOT / "src", folder / "src")
    write(folder / "book" / "index.md", "# A book\n")
    write(folder / "book" / "foxes.md", "# The fourth study\n")
    write(folder / "book" / "foxes-detail.md", "# Its details\n")
    chapters = "parts:\n  - numbered: 1\n    chapters:\n      - file: book/foxes\n"
    chapters += "        sections:\n          - file: book/foxes-detail\n"
    write(folder / "_toc.yml", f"format: jb-book\nroot: book/index\n{chapters}")
    for name in ("pyproject.toml", "requirements.txt", "_config.yml", "book/references.bib"):
        shutil.copy(ROOT / name, folder / name)

    shutil.copytree(EXAMPLE, folder, dirs_exist_ok=True)
    for file, after, added, below in re.findall(
        r"(?m)^ +\| `(.+?)` \| `(.+?)` \| `(.+?)`(.*) \|$", GUIDE.replace("\\|", "|")
    ):
        assert (ROOT / file).read_text(encoding="utf-8").count(after) == 1
        edit(folder / file, after, after + ("\n      " if below else "") + added)
    return folder


def run(checkout, *arguments):
    return succeeds(predprey(*arguments, cwd=checkout, PYTHONPATH=str(checkout / "src")))


def test_the_guide_names_files_that_the_example_has():
    named = re.findall(r"(?m)^ +\| `(\S*ricker\S*)` \|", GUIDE)
    assert named and all((EXAMPLE / name).is_file() for name in named)


def test_the_commands_pick_it_up(checkout):
    last = run(checkout, "simulate", "ricker", "--final", "--steps", 1, "-p", "growth_rate", 1).stdout.split(",")[-1]
    assert float(last) == pytest.approx(12.92855)  # 5 e^0.95
    assert "Parameters of ricker" in run(checkout, "simulate", "--help").stdout
    assert "ricker" in run(checkout, "claims", "--help").stdout
    # The equilibrium's multiplier is 1 - r, so it is stable up to r = 2.
    for rate, verdict in ((1.8, "reproduced"), (2.1, "not-reproduced")):
        (claim,) = json.loads(run(checkout, "claims", "ricker", "--json", "-p", "growth_rate", rate).stdout)
        assert (claim["id"], claim["verdict"]) == ("ricker.settles", verdict)


def test_the_import_rules_hold_it_apart_from_the_other_studies(checkout, tmp_path):
    assert lint_imports(checkout / "src", rules=checkout).returncode == 0
    shutil.copytree(checkout / "src", tmp_path / "src")
    write(tmp_path / "src" / "predprey_book" / "ricker" / "measures.py", "import predprey_book.pit.claims")
    assert "BROKEN" in lint_imports(tmp_path / "src", rules=checkout).stdout


@pytest.mark.book
def test_the_projects_own_tests_accept_it(checkout):
    shutil.copytree(ROOT / "tests", checkout / "tests")
    chosen = "ricker or an_analysis or need_only"
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-k",
        chosen,
        "tests/project/test_architecture.py",
        "tests/predprey/common/test_simulate.py",
    ]
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
    result = subprocess.run([*command, "-v"], cwd=checkout, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
    assert "[ricker] PASSED" in result.stdout


def test_the_scorecard_page_lists_it(checkout):
    cells = [cell.source for cell in jupytext.read(ROOT / "book" / "scorecard.md").cells if cell.cell_type == "code"]
    shown = "import IPython.display as shown; shown.display = lambda *items: [print(i._repr_html_()) for i in items]"
    program = "\n".join([shown, "import predprey; predprey.STUDIES = predprey.STUDIES[4:]", *cells])
    environment = os.environ | {"PYTHONPATH": str(checkout / "src"), "PYTHONUTF8": "1"}
    assert b"ricker.settles" in subprocess.check_output([sys.executable, "-c", program], env=environment)


@pytest.mark.book
def test_it_builds(checkout):
    run(checkout, "build")
    site = checkout / "_build" / "html"
    page = BeautifulSoup((site / "book" / "ricker.html").read_bytes(), "html.parser").article
    course = pd.read_csv(site / "figures" / "ricker_course.csv").population
    assert f"In Figure 2.1, the population peaks at {course.max():.0f} animals" in page.text.replace("\xa0", " ")
    assert "overshoots it" in page.figcaption.text
    assert page.select_one("a[href='../figures/ricker_course.ipynb']")
    assert page.select_one(".pp-claim")["data-verdict"] == "reproduced"
    assert (site / "_sources" / "book" / "ricker.ipynb").is_file()
