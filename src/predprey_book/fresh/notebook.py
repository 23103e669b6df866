"""An IPython extension that starts each cell as the page does: with no variables, and then the chapter's cells above.

Run in order, as by papermill, the magics alone tell the chapter from the exercises. A cell that is run out of order is
known by the id that JupyterLab or Colab sends with it.
"""

from itertools import takewhile
from typing import Any

from IPython.core.error import UsageError
from IPython.utils.capture import capture_output

from predprey_book.practice import CHAPTER, EXERCISE, libraries

_BROKEN = "one of the chapter's cells now fails. Mend it, and choose Run All Cells."


class FreshStarts:
    def __init__(self, shell: Any) -> None:
        self.shell = shell
        self.chapter: dict[str, str] = {}  # the code of each cell, as it last ran without an error
        self.inside = False  # whether the run has reached the chapter's cells, and not yet left them
        self.ran: list[str | None] = []  # since the variables were cleared; `None` is any other cell, or a failure
        self.is_marker = True  # whether the running cell is one of our magics

    def chapter_starts(self, _line: str) -> None:
        """Clear all variables. The cells that are run from now on are the chapter's."""
        self.chapter.clear()
        self._replay([])
        self.inside = self.is_marker = True

    def chapter_ends(self, _line: str) -> None:
        """The cells that are run from now on are not the chapter's."""
        self.inside, self.is_marker = False, True

    def chapter_resumes(self, line: str) -> None:
        """Undo the exercises, since more of the chapter follows."""
        self.fresh_start(line)
        self.inside = True

    def fresh_start(self, line: str) -> None:
        """Clear all variables, and silently run the chapter's cells again."""
        self.chapter_ends(line)
        if not self._replay(list(self.chapter)):
            raise UsageError(_BROKEN)
        if not self._cell_id():
            print("Started afresh. If you change one of the chapter's cells, choose Run All Cells.")

    def before(self, _info: Any) -> None:
        self.is_marker, cell = False, self._cell_id()
        if cell.startswith(EXERCISE):
            self.inside = False
        elif not (cell and self._is_chapters(cell)):
            return
        above = list(takewhile(lambda other: other != cell, self.chapter))
        if self.ran != above and not self._replay(above):
            print(f"Note: {_BROKEN}")

    def after(self, result: Any) -> None:
        if self.is_marker or not result or not result.info.store_history:  # the last is a front end's own request
            return
        cell = self._cell_id()
        if not (self._is_chapters(cell) and result.success):
            self.ran.append(None)
            return
        self.ran.append(name := cell or str(result.execution_count))
        self.chapter[name] = result.info.raw_cell
        libraries.note()

    def _is_chapters(self, cell: str) -> bool:
        return self.inside or cell.startswith(CHAPTER) or cell in self.chapter

    def _cell_id(self) -> str:
        sent = getattr(self.shell, "parent_header", {}).get("metadata", {})
        return str(sent.get("cellId") or sent.get("colab", {}).get("cell_id") or "")

    def _replay(self, cells: list[str]) -> bool:
        libraries.restore()
        self.shell.reset(new_session=False)
        with capture_output():
            is_whole = all(self.shell.run_cell(self.chapter[cell], silent=True).success for cell in cells)
        self.ran = [*cells] if is_whole else [None]
        return is_whole


def load_ipython_extension(shell: Any) -> None:
    if shell.find_line_magic("fresh_start"):  # each Run All loads it again
        return
    starts = FreshStarts(shell)
    for magic in (starts.chapter_starts, starts.chapter_ends, starts.chapter_resumes, starts.fresh_start):
        shell.register_magic_function(magic)
    shell.events.register("pre_run_cell", starts.before)
    shell.events.register("post_run_cell", starts.after)
