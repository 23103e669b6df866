"""An IPython extension that starts each exercise as the page does: with no variables, and then the chapter's cells.

Run in order, as by papermill, the magics alone tell the chapter from the exercises. A cell that is run out of order is
known by the id that JupyterLab or Colab sends with it.
"""

from typing import Any

from IPython.core.error import UsageError
from IPython.utils.capture import capture_output

from predprey_book.fresh import CHAPTER, EXERCISE, libraries


class FreshStarts:
    def __init__(self, shell: Any) -> None:
        self.shell = shell
        self.chapter: dict[str, str] = {}  # the code of each cell, as it last ran without an error
        self.inside = False  # whether the run has reached the chapter's cells, and not yet left them
        self.edited = False  # whether one of them has run since they all did
        self.strayed = False  # whether any other cell has
        self.is_marker = True  # whether the running cell is one of our magics

    def chapter_starts(self, _line: str) -> None:
        """Clear all variables. The cells that are run from now on are the chapter's."""
        self.chapter.clear()
        self._replay()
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
        if not self._replay():
            raise UsageError("one of the chapter's cells now fails. Mend it, and choose Run All Cells.")
        if not self._cell_id():
            print("Started afresh. If you change one of the chapter's cells, choose Run All Cells.")

    def before(self, _info: Any) -> None:
        self.is_marker, cell = False, self._cell_id()
        if cell.startswith(EXERCISE):
            self.inside = False
            if self.edited or self.strayed:
                self._replay()
        elif self.strayed and self._is_chapters(cell):
            print("Starting afresh, with only the chapter's variables.")
            self._replay()

    def after(self, result: Any) -> None:
        if self.is_marker or not result or not result.info.store_history:  # the last is a front end's own request
            return
        cell = self._cell_id()
        if not self._is_chapters(cell):
            self.strayed = True
            return
        self.edited = True
        if result.success:
            self.chapter[cell or str(result.execution_count)] = result.info.raw_cell
            libraries.note()

    def _is_chapters(self, cell: str) -> bool:
        return self.inside or cell.startswith(CHAPTER) or cell in self.chapter

    def _cell_id(self) -> str:
        sent = getattr(self.shell, "parent_header", {}).get("metadata", {})
        return str(sent.get("cellId") or sent.get("colab", {}).get("cell_id") or "")

    def _replay(self) -> bool:
        libraries.restore()
        self.shell.reset(new_session=False)
        self.edited = self.strayed = False
        with capture_output():
            return all(self.shell.run_cell(code, silent=True).success for code in self.chapter.values())


def load_ipython_extension(shell: Any) -> None:
    if shell.find_line_magic("fresh_start"):  # each Run All loads it again
        return
    starts = FreshStarts(shell)
    for magic in (starts.chapter_starts, starts.chapter_ends, starts.chapter_resumes, starts.fresh_start):
        shell.register_magic_function(magic)
    shell.events.register("pre_run_cell", starts.before)
    shell.events.register("post_run_cell", starts.after)
