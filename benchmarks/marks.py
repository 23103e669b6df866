"""`predprey marks` on a class of 200, beside one student alone."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from predprey_book.pit.answers import check

CHART = {"kind": "chart", "picture": "data:image/png;base64," + "A" * 60_000, "text": "", "key": []}


def saved_file(student: int) -> str:
    """Every number of the pit is answered, and each exercise has a chart."""
    items = {"name": {"at": student, "text": f"Student {student}"}}
    for label, parts in check.exercises.items():
        items |= {f"number {label} {part}": {"at": 1, "text": str(student), "tries": ["1", "2"]} for part in parts}
        items[f"output {label}"] = {"at": 1, "end": "finished", "ranOn": [], "parts": [CHART]}
    record = {"format": 2, "page": "book/pit", "saved": "2000-01-01T00:00:00Z", "exercises": {}, "items": items}
    charts = f'<img src="{CHART["picture"]}">' * len(check.exercises)
    return f'{charts}<template id="predprey-work">{json.dumps(record)}</template>'


def seconds(students: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        for student in range(students):
            Path(folder, f"{student}.html").write_text(saved_file(student))
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "predprey_book", "marks", folder], check=True, capture_output=True)
        return time.perf_counter() - start


def main() -> None:
    one, many = map(statistics.median, zip(*((seconds(1), seconds(200)) for _ in range(3)), strict=True))
    print(f"Marks for the pit. One file takes {one:.1f} s, and 200 take {many:.1f} s ({many / one:.2f} of that)")
