"""A matplotlib figure as a picture in a page or on a slide."""

import base64
import io
from typing import Any

from docutils import nodes


def as_png(figure: Any) -> bytes:
    from predprey_book.figures.style import DPI

    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=DPI)
    return png.getvalue()


def picture(figure: Any, alt: str) -> nodes.image:
    """A matplotlib figure, carried in the page itself."""
    address = f"data:image/png;base64,{base64.b64encode(as_png(figure)).decode()}"
    return nodes.image(uri=address, alt=alt, candidates={"?": address})
