"""Running a figure's notebook in this process. IPython runs each cell, as it does in a kernel."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import chdir, contextmanager
from functools import cache
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from predprey.common.validation import Checked, InputError
from predprey_book.figures.notebook import ANSWER, REQUEST, FigureNotebook
from predprey_book.figures.request import Request
from predprey_book.figures.style import isolated
from predprey_book.source_text import Notebook, reads_files


class _Shell(InteractiveShell):
    """It leaves the caller's environment alone, and keeps an error for the caller in place of printing it."""

    error: BaseException | None = None

    def showtraceback(self, *_: Any, **__: Any) -> None:
        self.error = sys.exception()

    showsyntaxerror = showindentationerror = showtraceback

    def run_or_raise(self, cell: str) -> None:
        self.error = None
        self.run_cell(cell).raise_error()
        if self.error:  # a magic such as %%time only shows the error of its cell
            raise self.error

    def init_virtualenv(self) -> None:
        pass


@cache
def _shell() -> _Shell:
    shell = _Shell(config=Config(HistoryManager={"enabled": False}), ast_node_interactivity="none")
    shell.restore_sys_module_state()  # or it would stay on as `__main__`
    shell.register_magic_function(_ignore, "line", "matplotlib")  # the caller has chosen where pictures go
    return shell


def _ignore(*_values: Any, **_options: Any) -> None:
    pass


@contextmanager
def _shell_with(variables: dict[str, Any]) -> Iterator[_Shell]:
    """One shell serves every call, and a notebook may call another."""
    shell = _shell()
    before = shell.user_module, shell.user_ns
    shell.user_module, shell.user_ns = shell.prepare_user_module(user_ns=variables)
    shell.init_user_ns()
    try:
        yield shell
    finally:
        shell.user_module, shell.user_ns = before


@contextmanager
def _beside(notebook: Notebook) -> Iterator[None]:
    """Work in its folder, as its kernel would. That folder is every thread's, so it changes only if need be."""
    if not reads_files(notebook.source):
        yield
        return
    own = {item.stem for item in notebook.file.parent.glob("*.py")}  # the caller may have other modules of these names
    hidden = {name: sys.modules.pop(name) for name in own & sys.modules.keys()}
    with chdir(folder := notebook.file.parent):
        sys.path.insert(0, str(folder))
        try:
            yield
        finally:
            sys.path.remove(str(folder))
            for name in own:
                sys.modules.pop(name, None)
            sys.modules.update(hidden)


def run(notebook: Notebook, given: Mapping[str, Any], p: Checked | None = None, *, draw: bool) -> FigureNotebook:
    """Run the cells with these settings. Without `draw`, stop after the cell that checks them."""
    if notebook.parameters is None:
        raise InputError(f"{notebook.file} has no cell tagged `parameters`")
    given = {**(p.given() if isinstance(p, Checked) else {}), **given}
    variables: dict[str, Any] = {"__name__": "__main__", "display": _ignore}
    with isolated(), _beside(notebook), _shell_with(variables) as shell:
        for cell in notebook.code:
            shell.run_or_raise(cell)
            if cell is notebook.parameters:
                variables[REQUEST] = Request(notebook.code, cell, variables.copy(), given, p=p)
                variables |= given  # where papermill would put them
                if not notebook.draws:  # it saves in its own way, but its settings can still be checked
                    FigureNotebook(notebook.file.stem, variables)
            if ANSWER in variables and not draw:
                break
    if ANSWER not in variables:
        raise InputError(f"{notebook.file} never checks its parameters")
    return variables[ANSWER]
