"""Store what a release gives, for test_released.py: `CHECKOUT/.venv/bin/python record.py CHECKOUT NAME`.

Run `make book` in the checkout first. NAME.tar.xz gets the release's book, its students' notebooks, and gave.json:
its API's names, its claims as JSON, sample rows from its records, seeds and links, and some work as a browser kept it.
Once a later release is stored, only gave.json is kept of this one, as NAME.json.xz.
"""

import inspect
import json
import pkgutil
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from urllib.parse import urlencode

import pandas as pd
from bs4 import BeautifulSoup
from playwright.sync_api import sync_playwright

from predprey import STUDIES
from predprey_book import studies
from predprey_book.figures.plot import save
from predprey_book.files import PACKAGE

SMALL = {"replicates": 40, "cells": 8, "experiments": 5, "seed": 7}


def sample(table):
    return json.loads(table.iloc[:: len(table) // 40 + 1].to_json(orient="split", double_precision=15))


def records(scratch):
    for name, figure in studies.figures().items():
        save(figure(**{key: value for key, value in SMALL.items() if key in figure.settings({})}), scratch)
        table = pd.read_csv(scratch / f"{name}.csv")
        yield name, {"record": (scratch / f"{name}.json").read_text(), "rows": sample(table)}


def links(page, site):
    """A link to a chapter with every control, and one to a lab's own file for each of its ready-made tasks."""
    for study in STUDIES:
        lab = studies.load(study, "lab").LAB
        seed = {} if lab.seed is None else {"seed": 77, "seed_mode": "fixed"}
        whole = f"book/{study}.html?{urlencode({'lab': 1, **lab.defaults(), **lab.tasks[-1].values, **seed})}#lab"
        tasks = [task.id for task in lab.tasks if task.id and not task.question]  # a question hides the button
        for link in (whole, *(f"labs/{study}.html?{urlencode({'lab': 1, 'task': task, **seed})}" for task in tasks)):
            page.goto(f"{site.as_uri()}/{link}")
            with page.expect_download() as download:
                page.get_by_role("button", name="Download CSV").click()
            run = pd.read_csv(download.value.path(), usecols=lambda name: ":" not in name)
            yield link, sample(run.dropna(how="all"))


def work(page, site):
    """Type in every box of a chapter. Gives what the browser then holds, and how many boxes there were."""
    page.goto((site / "book" / "pit.html").as_uri())
    boxes = page.locator(":is(.pp-code, .pp-marking, .pp-hand-in) :is(textarea, input):visible").all()
    for number, box in enumerate(boxes):
        box.fill(f"{number}.5")
    kept = page.evaluate("Object.entries(localStorage).filter(([key]) => key.includes('/book/pit '))")
    return {"kept": {key.partition("/book/pit ")[2]: text for key, text in kept}, "boxes": len(boxes)}


def api(page):
    """Each name on the API page, with the arguments that it takes."""
    text = BeautifulSoup(page.read_bytes(), "html.parser")
    names = ["predprey.STUDIES", *(item["id"] for item in text.select("dt.sig[id]"))]
    in_each = [*re.findall(r"(predprey\w*\.STUDY[\w.]+)\(", text.text), "predprey.STUDY.Parameters.replace"]
    names += [name.replace("STUDY", study) for study in STUDIES for name in in_each if "NAME" not in name]
    for name in names:
        item = pkgutil.resolve_name(name)
        takes = callable(item) and not (isinstance(item, type) and issubclass(item, Exception))
        yield name, list(inspect.signature(item).parameters) if takes else []


if __name__ == "__main__":
    checkout, name = Path(sys.argv[1]).resolve(), sys.argv[2]
    assert PACKAGE.is_relative_to(checkout), "run this with the release's own package"
    site = checkout / "_build" / "html"
    claims = json.loads(subprocess.check_output([sys.executable, "-m", "predprey_book", "claims", "--json"]))
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium-headless-shell")).new_page(
            reduced_motion="reduce"
        )
        gave = {
            "claims": [claim["id"] for claim in claims],
            "claims as JSON": claims,
            "tasks": {study: [task.id for task in studies.load(study, "tasks").TASKS] for study in STUDIES},
            "api": dict(api(site / "book" / "api.html")),
            "records": dict(records(Path(scratch))),
            "seed 7": {s: sample(studies.load(s, "model").simulate(seed=7, replicates=130, steps=20)) for s in STUDIES},
            "work": work(page, site),
            "links": dict(links(page, site)),
        }
        Path(scratch, "gave.json").write_text(json.dumps(gave))
        with tarfile.open(Path(__file__).with_name(f"{name}.tar.xz"), "w:xz") as archive:
            archive.add(Path(scratch, "gave.json"), "gave.json")
            archive.add(site / "notebooks", "my-notebooks")
            for part in ("_config.yml", "_toc.yml", "book"):
                archive.add(checkout / part, part)
