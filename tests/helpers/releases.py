"""What the releases stored. tests/released/record.py adds a further one."""

import json
import lzma
import re
import tarfile

from support import ROOT

STORED = ROOT / "tests" / "released"
STUDIES = ("classroom", "pulses", "pit", "foxes")  # those that were released
with tarfile.open(STORED / "06ff4eb.tar.xz") as archive:
    FILES = {item.name: archive.extractfile(item).read() for item in archive if item.isfile()}
PAGES = re.findall(r"book/(\S+)", FILES["_toc.yml"].decode())
FIRST, SECOND, LAST = "b3c710d", "6ed5127", "06ff4eb"
GAVE = {name: json.loads(lzma.decompress((STORED / f"{name}.json.xz").read_bytes())) for name in (FIRST, SECOND)}
GAVE[LAST] = json.loads(FILES["gave.json"])


def unpack(folder):
    for name, content in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
