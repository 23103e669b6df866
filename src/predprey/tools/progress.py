"""Progress on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn


@contextmanager
def progress(title: str, total: int | None, *, show: bool = True) -> Iterator[Callable[..., None]]:
    """Gives `advance(name, amount)`. A terminal gets a bar; a log gets a line for each named step."""
    console = Console(stderr=True)
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    hidden = not (show and console.is_terminal)
    with Progress(*columns, console=console, transient=True, disable=hidden, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=total)

        def advance(name: str = "", amount: int = 1) -> None:
            bar.update(task, advance=amount, description=f"{title} {name}")
            if name and hidden:
                print(f"{title} {bar.tasks[0].completed:.0f}{f'/{total}' if total else ''}: {name}", file=sys.stderr)

        yield advance
