"""A drawn figure, and how it shows itself in a script, a notebook and the book."""

import base64
import io
import re
from dataclasses import dataclass, field
from html import escape
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from predprey.common import FIGURE_MIME
from predprey.common.cache import in_build
from predprey.common.spelling import in_latex
from predprey.common.style import DPI, book_style


@dataclass(repr=False)
class Plot:
    """A figure's picture (`figure`), plotted numbers (`data`), `caption` and `alt` text."""

    figure: Figure
    data: pd.DataFrame
    caption: str  # plain text; its first sentence is set in bold, as a title
    alt: str
    id: str = ""
    settings: dict[str, Any] = field(default_factory=dict)
    is_default: bool = False

    def image(self, kind: str = "png") -> bytes:
        """The picture as the contents of a file: `"png"`, `"svg"` or `"pdf"`."""
        if kept := self._kept(kind):
            return kept
        buffer = io.BytesIO()
        undated: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
        with book_style():
            self.figure.savefig(buffer, format=kind, dpi=DPI, metadata=undated.get(kind))
        return buffer.getvalue()

    def show(self) -> None:
        """Open the picture in a matplotlib window, or show it with its caption in a notebook."""
        from IPython import get_ipython
        from IPython.display import display

        if hasattr(get_ipython(), "kernel"):
            display(self)
            return
        from matplotlib import pyplot

        with book_style():
            pyplot.figure(self.figure)
            pyplot.show()

    def __repr__(self) -> str:
        return f"<Plot {self.id}: {self._title_and_rest()[0]}>"

    def _title_and_rest(self) -> tuple[str, str]:
        title, *rest = re.split(r"(?<=[.?])(?<!Fig\.) (?=[A-Z])", self.caption, maxsplit=1)
        return title, "".join(rest)

    def _picture_html(self, png: str) -> str:
        return f'<img src="data:image/png;base64,{png}" alt="{escape(self.alt)}" style="max-width:min(100%,50em)">'

    def _caption_html(self) -> str:
        return "<strong>{}</strong> {}".format(*map(escape, self._title_and_rest()))

    def _kept(self, kind: str) -> bytes | None:
        """A file of this figure that a build has already made."""
        return None

    def _files(self) -> str:
        """Where in the build's cache the files of exactly this picture lie, if they do."""
        return ""

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        png, (title, rest) = base64.b64encode(self.image()).decode(), self._title_and_rest()
        caption = f"<figcaption>{self._caption_html()}</figcaption>"
        words = {"id": self.id, "alt": self.alt, "title": title, "rest": rest}
        return {
            "text/html": f'<figure style="max-width:50em">{self._picture_html(png)}{caption}</figure>',
            FIGURE_MIME: {**words, "png": png, "default": self.is_default, "files": self._files()},
        }

    def _ipython_display_(self) -> None:
        """A picture and then a caption, since nbconvert takes only one form of each output."""
        if in_build():
            raise NotImplementedError  # IPython then takes the bundle above, of which the book makes one figure
        from IPython.display import display

        png = base64.b64encode(self.image()).decode()
        display({"text/html": self._picture_html(png), "image/png": png, "text/plain": self.alt}, raw=True)
        caption = {
            "text/html": f'<p style="max-width:50em">{self._caption_html()}</p>',
            "text/latex": "\\textbf{{{}}} {}".format(*map(in_latex, self._title_and_rest())),
            "text/plain": self.caption,
        }
        display(caption, raw=True)
