"""Store what a release gives, for test_released.py: `PYTHONPATH=CHECKOUT/src python record.py CHECKOUT NAME`.

NAME.tar.xz gets the release's book, and gave.json: its claim ids, and sample rows from its records, seeds and links.
"""

import json
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path
from urllib.parse import urlencode

import pandas as pd
from playwright.sync_api import sync_playwright

from predprey import STUDIES, studies
from predprey.common.export import save
from predprey.common.fingerprint import PACKAGE
from predprey.common.lab import markup

SMALL = {"replicates": 40, "cells": 8, "experiments": 5, "seed": 7}


def sample(table):
    return json.loads(table.iloc[:: len(table) // 40 + 1].to_json(orient="split", double_precision=15))


def records(scratch):
    for name, figure in studies.figures().items():
        save(figure(**{key: value for key, value in SMALL.items() if key in figure.fields}), scratch)
        table = pd.read_csv(scratch / f"{name}.csv")
        yield name, {"record": (scratch / f"{name}.json").read_text(), "rows": sample(table)}


def links(page):
    page.add_script_tag(content=markup.script(STUDIES))
    run = "([study, p]) => predprey.twins[study].run(p).table()"
    for study in STUDIES:
        lab = studies.load(study, "lab").LAB
        for task in (lab.tasks[0], lab.tasks[-1]):
            values = lab.defaults() | task.values | ({} if lab.seed is None else {"seed": 77, "seed_mode": "fixed"})
            table = page.evaluate(run, [study, json.loads(json.dumps(lab.as_json()["constants"] | values))])
            link = f"{study}.html?{urlencode({'lab': 1, **values})}#lab"
            yield link, sample(pd.DataFrame(table["rows"], columns=table["columns"]))


if __name__ == "__main__":
    checkout, name = Path(sys.argv[1]).resolve(), sys.argv[2]
    assert PACKAGE.is_relative_to(checkout), "put the release's own package on PYTHONPATH"
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        gave = {
            "claims": [claim.id for study in STUDIES for claim in studies.load(study, "claims").check()],
            "records": dict(records(Path(scratch))),
            "seed 7": {s: sample(studies.load(s, "model").simulate(seed=7, replicates=130, steps=20)) for s in STUDIES},
            "links": dict(links(playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page())),
        }
        Path(scratch, "gave.json").write_text(json.dumps(gave))
        with tarfile.open(Path(__file__).with_name(f"{name}.tar.xz"), "w:xz") as archive:
            archive.add(Path(scratch, "gave.json"), "gave.json")
            for part in ("_config.yml", "_toc.yml", "book"):
                archive.add(checkout / part, part)
