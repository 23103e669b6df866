"""Running a figure's notebook in this process. IPython runs each cell, as it does in a kernel."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import chdir, contextmanager
from functools import cache
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from predprey.common.validation import Checked, InputError
from predprey_book.figures.notebook import CALL, Call, FigureNotebook
from predprey_book.figures.style import isolated
from predprey_book.source_text import Notebook, reads_files


class _Shell(InteractiveShell):
    """It leaves the caller's environment alone, and keeps an error for the caller in place of printing it."""

    error: BaseException | None = None

    def showtraceback(self, *_: Any, **__: Any) -> None:
        self.error = sys.exception()

    showsyntaxerror = showindentationerror = showtraceback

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


def run(notebook: Notebook, given: Mapping[str, Any], p: Checked | None, *, draw: bool) -> FigureNotebook:
    """Run the cells with these settings. Without `draw`, stop at the cell that checks them."""
    if notebook.parameters is None:
        raise InputError(f"{notebook.file} has no cell tagged `parameters`")
    call = Call(notebook, {**(p.given() if isinstance(p, Checked) else {}), **given}, p)
    variables: dict[str, Any] = {"__name__": "__main__", "display": _ignore, CALL: call}
    with isolated(), _beside(notebook), _shell_with(variables) as shell:
        for cell in notebook.code:
            result = shell.run_cell(cell)
            error, shell.error = shell.error, None
            result.raise_error()
            if error:  # a magic such as %%time only shows the error of its cell
                raise error
            if cell is notebook.parameters:
                call.defaults = variables.copy()
                variables |= call.given  # where papermill would put them
                if not notebook.draws:
                    FigureNotebook(notebook.file.stem, variables)
            if call.checked and not draw:
                break
    if not call.checked:
        raise InputError(f"{notebook.file} never checks its parameters")
    return call.checked
