"""Reading a page again without running it, if it asks its kernel just what it asked before."""

import json
import os
import re
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any

import nbformat
from myst_nb.core.execute.inline import NotebookClientInline

from predprey import STUDIES
from predprey.common.cache import FOLDER_VARIABLE
from predprey.tools.kernel import until_started

_STARTS_PROGRAMS = re.compile(r"(?m)^\s*(\w+ *= *)?[!%]|subprocess|os\.system")
_FROM_KERNEL = ("language_info", "widgets")  # in a notebook's metadata


def tape_of(doctrees: Any, page: str) -> Path:
    return Path(doctrees, "tapes", f"{page}.json")


class Replay(NotebookClientInline):
    """A request is a code cell's number, or an `{eval}`. At the first new one, a kernel starts and catches up.

    `stamps` are the fingerprints of each study, and under "" of everything else that a page's code can read.
    """

    def __init__(self, client: NotebookClientInline, file: Path, stamps: dict[str, str]) -> None:
        super().__init__(client.notebook, client.path, client.nb_config, client.logger)
        self.file, self.stamps, self.live = file, stamps, False
        self.code = [index for index, cell in enumerate(self.notebook.cells) if cell.cell_type == "code"]
        cells = [(self.notebook.cells[index].source, self.notebook.cells[index].metadata) for index in self.code]
        self.program = json.dumps(
            [cells, self.notebook.metadata.get("kernelspec"), self.notebook.metadata.get("mystnb")], default=str
        )
        self.heard: list[tuple[int | str, Any]] = []
        self.tape: dict[str, Any] = {}

    def start_client(self) -> None:
        with suppress(OSError, ValueError):
            tape = json.loads(text := self.file.read_text("utf-8"))
            figures = (Path(os.environ[FOLDER_VARIABLE], name) for name in re.findall(r'"files": "([\w/-]+)"', text))
            same = tape["program"] == self.program and tape["stamps"].items() <= self.stamps.items()
            if same and all(map(Path.exists, figures)):
                self.tape = tape
                self.notebook.metadata.update(tape["metadata"])
                return
        self._go_live()

    def _go_live(self) -> None:
        self.live = True
        self.file.unlink(missing_ok=True)
        until_started(super().start_client)
        for request, _ in self.heard:
            self._run(request)

    def _run(self, request: int | str) -> Any:
        return (
            super().eval_variable(request)
            if isinstance(request, str)
            else super().code_cell_outputs(self.code[request])
        )

    def _ask(self, request: int | str) -> Any:
        recorded = self.tape.get("heard", [])[len(self.heard) : len(self.heard) + 1]
        if not self.live and [asked for asked, _ in recorded] != [request]:
            self._go_live()
        answer = self._run(request) if self.live else nbformat.from_dict(recorded[0][1])
        self.heard.append((request, deepcopy(answer)))  # the renderer alters what it is given
        return answer

    def code_cell_outputs(self, cell_index: int) -> Any:
        cell = self.notebook.cells[cell_index]
        cell.execution_count, cell.outputs = self._ask(self.code.index(cell_index))
        return cell.execution_count, cell.outputs

    def eval_variable(self, name: str) -> Any:
        return self._ask(name)

    def finalise_client(self) -> None:
        if self.live:
            super().finalise_client()

    def close_client(self, *error: Any) -> None:
        if not self.live:
            self.exec_metadata = self.tape["run"]
            return
        failed = any(error) or self._cell_error or '"output_type": "error"' in json.dumps(self.heard)
        try:
            loaded = "" if failed else str(self._client.eval_expression("print(*__import__('sys').modules)"))
        finally:
            if self._client.km:  # now and then a kernel hangs on leaving, which would cost three seconds
                self._client.km.shutdown_wait_time = 1
            super().close_client(*error)
        if not failed and not self.glue_data:
            self._record(loaded)

    def _record(self, loaded: str) -> None:
        used = [study for study in STUDIES if f"predprey.{study}." in loaded]
        if not used or any(_STARTS_PROGRAMS.search(self.notebook.cells[index].source) for index in self.code):
            used = list(STUDIES)
        tape = {
            "program": self.program,
            "stamps": {name: self.stamps[name] for name in ("", *used)},
            "metadata": {name: value for name, value in self.notebook.metadata.items() if name in _FROM_KERNEL},
            "heard": self.heard,
            "run": self.exec_metadata,
        }
        self.file.parent.mkdir(parents=True, exist_ok=True)
        self.file.write_text(json.dumps(tape), "utf-8")
