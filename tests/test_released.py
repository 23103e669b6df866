"""What was released keeps working. tests/released/record.py stores a release's book, and what it gave."""

import json
import re
import subprocess
import sys
import tarfile
from importlib import import_module

import numpy as np
import pandas as pd
import pytest
from support import ROOT, predprey

from predprey import STUDIES, studies
from predprey.common import parameter_file

ARCHIVE = ROOT / "tests" / "released" / "b3c710d.tar.xz"
with tarfile.open(ARCHIVE) as archive:
    FILES = {item.name: archive.extractfile(item).read() for item in archive if item.isfile()}
GAVE = json.loads(FILES["gave.json"])
PAGES = re.findall(r"book/(\S+)", FILES["_toc.yml"].decode())
CORRECTED = {"foxes_fig6": "panel != 'e'"}  # its point now lies among the quick waves that the paper describes


def missing_rows(stored, table):
    """The stored rows that are not among the table's. A figure may have gained rows and columns."""
    rows, table = pd.DataFrame(**stored), table[stored["columns"]]
    matches = np.ones((len(rows), len(table)), bool)
    for name in rows:
        old, new = (pd.to_numeric(part[name], errors="coerce").to_numpy(float) for part in (rows, table))
        words = [
            part[name].astype(object).where(np.isnan(values)).fillna("").to_numpy(str)
            for part, values in ((rows, old), (table, new))
        ]
        matches &= np.isclose(old[:, None], new, rtol=1e-6, atol=1e-12, equal_nan=True) & (
            words[0][:, None] == words[1]
        )
    return rows[~matches.any(axis=1)]


def test_the_comparison_sees_a_changed_number_or_word():
    stored = {"columns": ["mode", "y"], "index": [0, 1, 2], "data": [["Q", 1.0], ["2", 2.0], ["C", 3.0]]}
    table = pd.DataFrame({"mode": ["Q", "2", "E"], "y": [1.0, 2.001, 3.0]})
    assert list(missing_rows(stored, table).index) == [1, 2]


@pytest.mark.book
def test_its_chapters_and_notebooks_run_under_its_own_config(tmp_path):
    for name, content in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    result = predprey("build", "--quick", cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    assert "note:" not in result.stderr
    site = tmp_path / "_build" / "html"
    pages = "".join(page.read_text(encoding="utf-8") for page in site.glob("book/*.html"))
    assert [name for name in GAVE["records"] if f'href="../figures/{name}.csv"' not in pages] == []
    assert pages.count('class="pp-lab"') == 4
    assert (site / "book" / "teaching" / "pit-worksheet.html").read_text(encoding="utf-8").count("pp-question") == 6


@pytest.mark.parametrize("name", GAVE["records"])
def test_a_stored_record_gives_its_numbers(tmp_path, name):
    (tmp_path / "record.json").write_text(GAVE["records"][name]["record"])
    figure, settings = parameter_file.unwrap(parameter_file.read(tmp_path / "record.json"))
    lost = missing_rows(GAVE["records"][name]["rows"], studies.figures()[figure](**settings).data)
    assert (lost.query(CORRECTED[name]) if name in CORRECTED else lost).to_dict("records") == []


@pytest.mark.parametrize("study", GAVE["seed 7"])
def test_a_seed_gives_its_runs(study):
    stored, runs = GAVE["seed 7"][study], studies.load(study, "model").simulate(seed=7, replicates=130, steps=20)
    pd.testing.assert_frame_equal(runs.loc[stored["index"]], pd.DataFrame(**stored), rtol=1e-9, atol=1e-14)


@pytest.mark.parametrize("link", GAVE["links"], ids=lambda link: link.partition(".")[0])
def test_a_lab_link_gives_its_run(visit, site, link):
    page, stored = visit(f"{site.as_uri()}/{link}"), GAVE["links"][link]
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert page.url == f"{site.as_uri()}/book/{link}"
    assert page.locator(".pp-notice").inner_text() == ""
    run = pd.read_csv(download.value.path()).loc[stored["index"]]
    pd.testing.assert_frame_equal(run, pd.DataFrame(**stored), rtol=1e-6, check_dtype=False)


@pytest.mark.parametrize("scripts", [True, False])
def test_an_address_leads_to_its_page(visit, site, scripts):
    page = visit("about:blank", java_script_enabled=scripts, strict=False)
    for name in PAGES:
        page.goto(f"{site.as_uri()}/{name}.html", wait_until="commit")
        page.wait_for_url(f"{site.as_uri()}/book/{name}.html")


def test_its_files_and_anchors_are_where_they_were(site):
    files = [f"figures/{name}.{kind}" for name in GAVE["records"] for kind in ("png", "svg", "csv", "json", "ipynb")]
    files += [f"_sources/{name}.md" for name in PAGES] + [f"_sources/{study}.ipynb" for study in STUDIES]
    assert [name for name in files if not (site / name).is_file()] == []
    for name in PAGES:
        text = re.sub(r"(?ms)^```.*?^```", "", FILES[f"book/{name}.md"].decode())
        headings = [re.sub(r"\W+", "-", title.lower()).strip("-") for title in re.findall(r"(?m)^##+ (.*)", text)]
        anchors = [*headings, *re.findall(r"(?m)^:label: (.*)", text)]
        page = (site / "book" / f"{name}.html").read_text(encoding="utf-8")
        assert [anchor for anchor in anchors if f'id="{anchor}"' not in page] == []


def test_its_claim_ids_stay():
    declared = {check.claim.id for study in STUDIES for check in studies.load(study, "claims").REPLICATION.checks}
    assert set(GAVE["claims"]) <= declared


def test_its_commands_answer_to_their_names():
    assert callable(import_module("predprey.cli").main)
    assert b"Traceback" not in subprocess.check_output([sys.executable, "-m", "predprey.lab", "--version"], cwd=ROOT)
