"""Progress on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn


@contextmanager
def progress(title: str, total: int, *, show: bool = True) -> Iterator[Callable[..., None]]:
    """Gives `advance(name, amount)`. A terminal gets a bar; a log gets a line for each named step."""
    console = Console(file=sys.__stderr__)  # a build collects what Sphinx writes to `sys.stderr`
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    hidden = not (show and console.is_terminal)
    options: dict[str, Any] = {"transient": True, "disable": hidden, "redirect_stdout": False, "redirect_stderr": False}
    with Progress(*columns, console=console, **options) as bar:
        task = bar.add_task(title, total=total)

        def advance(name: str = "", amount: int = 1) -> None:
            bar.update(task, advance=amount, description=f"{title} {name}")
            if name and hidden:
                print(f"{title} {bar.tasks[0].completed:.0f}/{total}: {name}", file=console.file, flush=True)

        yield advance
