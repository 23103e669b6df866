"""A finished page as a notebook in plain Markdown, which reads properly in any viewer.

It starts from the page's HTML, so whatever MyST an author uses has been resolved by then. A converter
that starts from the source, such as jupytext, would leave the directives and `{eval}` in the text.
"""

import base64
import mimetypes
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup
from markdownify import MarkdownConverter
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

CELL_CLASS = "pp-cell-"  # and the cell's index in the notebook that was run
_GAP = re.compile(r"\s*\x00(\d+)\x00\s*")  # where a code cell stands in the text
_PREFACE = (
    "*The cell above installs the `predprey` package if need be. The numbers in this notebook's text are those of the "
    "published book; the code cells compute theirs afresh.*"
)


def _around_cells(text: str, wrap: Callable[[str], str]) -> str:
    """A box cannot span cells, so each run of text in it gets its own."""
    pieces = enumerate(_GAP.split(text))
    wrapped = (f"\0{piece}\0" if i % 2 else wrap(piece.strip()) for i, piece in pieces if piece.strip())
    return "\n\n{}\n\n".format("\n\n".join(wrapped))


_Markdown: Any = MarkdownConverter  # its stubs lack the methods that are meant to be overridden


class _Converter(_Markdown):
    def __init__(self, folder: Path) -> None:
        super().__init__(heading_style="ATX", bullets="-", sub_symbol="<sub>", sup_symbol="<sup>")
        self.options |= {"wrap": True, "wrap_width": None, "code_language_callback": _language}
        self.folder = folder
        self.pictures: dict[str, dict[str, str]] = {}
        self.cited: dict[str, str] = {}
        self.folded: set[int] = set()

    def escape(self, text: str, parent_tags: Any) -> str:
        text = re.sub(r"[\\`*_$\[|]|^[#>]|^[-+](?= )", r"\\\g<0>", text)
        return re.sub(r"^(\d+)\. (?=\w)", r"\1\\. ", text).replace("&", "&amp;").replace("<", "&lt;")

    def convert_span(self, element: Any, text: str, parent_tags: Any) -> str:
        if "math" not in element.get("class", ()):
            return text
        tex = element.get_text().strip()[2:-2]
        if parent_tags & {"td", "th"}:  # where a bar would end the column
            tex = tex.replace(r"\|", r"\Vert ").replace("|", r"\vert ")
        return f"${tex}$"

    def convert_div(self, element: Any, text: str, parent_tags: Any) -> str:
        classes = element.get("class", ())
        if index := next((name.removeprefix(CELL_CLASS) for name in classes if name.startswith(CELL_CLASS)), ""):
            if element.find_parent(class_=["dropdown", "toggle"]) or element.find_parent("details"):
                self.folded.add(int(index))
            titles = "\n\n".join(map(self._title, element.select("figcaption > p:first-child")))
            return f"\n\n{titles}\0{index}\0\n\n"
        if "math" in classes:
            number = "".join(item.extract().get_text().strip("()") for item in element.select(".eqno"))
            tex = re.sub(r"\n\s*\n", "\n", element.get_text().strip().removeprefix(r"\[").removesuffix(r"\]").strip())
            tag = rf" \tag{{{number}}}" if number and "amsmath" not in classes else ""
            return f"\n\n$$\n{tex}{tag}\n$$\n\n"
        if "admonition" not in classes:
            return f"\n\n{text.strip()}\n\n"
        heading = element.find(class_="admonition-title", recursive=False)
        title = self._inline(heading) if heading else ""
        body = text.strip().partition("\n\n")[2] if heading else text
        if "exercise" in classes:
            return f"\n\n### {title}\n\n{body}\n\n"
        if "dropdown" in classes:
            return _fold("Solution" if "solution" in classes else title, body)
        return _around_cells(f"**{title}**\n\n{body}" if title else body, _quoted)

    def _title(self, caption: Any) -> str:
        """A figure of ours brings its caption when it is run, so its title will do. An author's would be lost."""
        ours = "pp-figure" in caption.find_parent("figure").get("class", ())
        return " ".join(map(self._inline, caption.select(".caption-number, strong")[:2] if ours else [caption]))

    def _inline(self, element: Any) -> str:
        return " ".join(self.process_tag(element, {"_inline"}).split())

    def convert_iframe(self, element: Any, text: str, parent_tags: Any) -> str:
        return f"<{element['src']}>" if urlsplit(element.get("src", "")).scheme else text

    def convert_details(self, element: Any, text: str, parent_tags: Any) -> str:
        summary = element.find("summary")
        return _fold(self._inline(summary) if summary else "More", text)

    def convert_summary(self, element: Any, text: str, parent_tags: Any) -> str:
        return text if "_inline" in parent_tags else ""

    def convert_a(self, element: Any, text: str, parent_tags: Any) -> str:
        """The other pages do not come along, so only a link to the web stays one."""
        if "footnote-reference" in element.get("class", ()):
            return f"<sup>{text}</sup>"
        if element.get("title") and re.search(r".#id\d+$", element.get("href", "")):  # a citation, with its tooltip
            self.cited[text] = self.escape(element["title"], parent_tags)
        return super().convert_a(element, text, parent_tags) if urlsplit(element.get("href", "")).scheme else text

    def convert_img(self, element: Any, text: str, parent_tags: Any) -> str:
        address = element.get("src", "")
        file = self.folder / unquote(address)
        if not urlsplit(address).scheme and file.is_file():
            name = f"{len(self.pictures)}{file.suffix}"
            kind = mimetypes.MimeTypes().guess_type(file)[0]  # Python's own table, and not Windows's registry
            self.pictures[name] = {kind or "": base64.b64encode(file.read_bytes()).decode()}
            address = f"attachment:{name}"
        return f"![{self.escape(element.get('alt', ''), parent_tags)}]({address})"

    def convert_dt(self, element: Any, text: str, parent_tags: Any) -> str:
        return f"\n\n**{text.strip()}**\n\n"

    def convert_dd(self, element: Any, text: str, parent_tags: Any) -> str:
        return f"\n\n{text.strip()}\n\n"

    convert_label = convert_dt  # a tab's name
    convert_aside = convert_figure = convert_dd


def _language(code: Any) -> str:
    classes = (name for parent in code.parents for name in parent.get("class", ()))
    return next((name.removeprefix("highlight-") for name in classes if name.startswith("highlight-")), "")


def _quoted(text: str) -> str:
    return "\n".join(f"> {line}".rstrip() for line in text.splitlines())


def _fold(title: str, body: str) -> str:
    opening = f"<details><summary><b>{title}</b> (click to open)</summary>"
    return _around_cells(body, lambda text: f"{opening}\n\n{text}\n\n</details>")


def _code(cell: NotebookNode, hidden: bool) -> NotebookNode:
    tags, copy = set(cell.metadata.get("tags", ())), new_code_cell(cell.source)
    if hidden or tags & {"hide-input", "remove-input", "hide-cell"}:
        copy.metadata["jupyter"] = {"source_hidden": True}
    if for_running := tags & {"raises-exception", "skip-execution", "parameters"}:
        copy.metadata["tags"] = sorted(for_running)
    return copy


def as_notebook(page: Path, executed: NotebookNode) -> NotebookNode:
    """The text of the HTML file `page`, around the code cells of the notebook that was run to make it."""
    soup = BeautifulSoup(page.read_bytes(), "html.parser", from_encoding="utf-8")
    article: Any = soup.find("article") or soup.find(role="main")
    for item in article.select(".headerlink, .linenos, .pp-files, script, style, svg, .cell_output > :not(figure)"):
        item.extract()
    converter = _Converter(page.parent)
    waiting = {index: cell for index, cell in enumerate(executed.cells) if cell.cell_type == "code"}
    cells = [new_markdown_cell(_PREFACE)]
    for i, piece in enumerate([*_GAP.split(converter.convert_soup(article)), len(executed.cells)]):
        if i % 2:
            for index in [index for index in waiting if index <= int(piece)]:  # with those that the page leaves out
                cell = waiting.pop(index)
                cells.append(_code(cell, hidden=index in converter.folded or index < int(piece)))
        elif text := str(piece).strip():
            used = {name: data for name, data in converter.pictures.items() if f"(attachment:{name})" in text}
            cells.append(new_markdown_cell(text, **({"attachments": used} if used else {})))
    if converter.cited:
        works = (f"- \\[{label}] {work}" for label, work in converter.cited.items())
        cells.append(new_markdown_cell("\n".join(["## Works cited\n", *works])))
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    return new_notebook(cells=cells, metadata={"kernelspec": executed.metadata.get("kernelspec", {})})
