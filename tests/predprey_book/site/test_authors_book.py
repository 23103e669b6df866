"""An author's own material, as Jupyter Book's manual describes it, under both builds."""

import json
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from bs4 import BeautifulSoup
from pptx import Presentation
from small_book import Book, edit, succeeds, write
from support import ROOT, differences

pytestmark = [pytest.mark.book, pytest.mark.skipif(sys.platform == "win32", reason="makes links")]

SETTINGS = """
logo: logo.png
html: {extra_footer: Printed for class 9B}
bibtex_bibfiles: [mine.bib]
"""
CONTENTS = """format: jb-book
root: book/index
parts:
  - numbered: 1
    chapters: [{file: book/pit}]
  - chapters: [{file: book/teaching/sheet}, {file: book/conda}, {glob: notes/*}]
"""
SLIDES = """
::::{slides} pit
:::{slide} Elk & <wolves>
:::
:::{slide} Ours
- 3 < 4 & *so* `</a:t>` "on"

Say "élan".
:::
::::
"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("author")
    book = Book(folder, "course {2026} [é] #1: 100% 'done'")
    root = book.root
    shutil.copy(ROOT / "docs" / "pictures" / "pit_glance.png", root / "logo.png")
    edit(root / "_config.yml", "bibtex_bibfiles: [book/references.bib]\n", SETTINGS)
    edit(root / "_config.yml", "sphinx:\n", "sphinx:\n  local_extensions: {stamp: extensions}\n")
    write(root / "extensions" / "stamp.py", "def setup(app): app.add_js_file(None, body='window.stamped = true')")
    edit(root / "_config.yml", "  config:\n", "  config:\n    html_extra_path: [extra]\n")
    write(root / "extra" / "index.html", "Welcome, class 9B")
    write(root / "_toc.yml", CONTENTS)
    write(root / "_static" / "mine.css", ".bd-article h2 { font-weight: 100 }")
    write(root / "mine.bib", "@misc{counts, key={Counts}, title={The class's own counts}, year={2026}}")
    write(
        root / "book" / "pit.md",
        "\ufeff" + (ROOT / "tests" / "helpers" / "authors_chapter.md").read_text(encoding="utf-8"),
    )
    write(root / "book" / "teaching" / "sheet.md", "# Sheet\n\n```{worksheet} pit\n```\n" + SLIDES)
    write(root / "book" / "counts.csv", "elk\n40\n2\n")
    write(root / "book" / "helper.py", "def total(table): return int(table.elk.sum())")
    notebook = nbformat.v4.new_notebook(metadata={"kernelspec": {"name": "conda-base-py", "display_name": "Conda"}})
    notebook.cells = [nbformat.v4.new_markdown_cell("# From Anaconda"), nbformat.v4.new_code_cell("print(111 * 111)")]
    nbformat.write(notebook, root / "book" / "conda.ipynb")
    nbformat.write(notebook, root / "book" / "figures" / "Untitled.ipynb")
    for name in ("one", "two"):
        write(folder / "shared notes" / f"{name}.md", f"# Note {name}\n")
    (root / "notes").symlink_to(folder / "shared notes")
    for name in ("up", "back"):
        (root / "book" / name).symlink_to("..")
    (root / "book" / "gone.md").symlink_to("nowhere.md")
    left = ["book/.DS_Store", "notes/._one.md", "book/figures/._pit_fig1.ipynb", ".venv/lib/README.md", "todo.md"]
    for name in [*left, "book/figures/.ipynb_checkpoints/pit_fig1-checkpoint.ipynb"]:
        write(root / name, "\0\5\26\7")
    succeeds(book.stock_build("--warningiserror"))
    shutil.copytree(book.site, folder / "stock")
    succeeds(book.build())
    return book


def soup(book, page):
    return BeautifulSoup(book.read(page), "html.parser").article


def words(element):
    return " ".join(element.get_text().split())


def test_both_builds_make_the_same_site(book):
    stock = book.root.parent / "stock"
    assert differences(book.site, stock) == ["book/pit.html"]  # MyST gives an `align` a random anchor
    pages = ((site / "book" / "pit.html").read_bytes() for site in (book.site, stock))
    assert len({re.sub(rb"equation-[\w-]{36}", b"", page) for page in pages}) == 1


def test_what_lies_beside_the_book_is_found(book, visit):
    page = visit((book.site / "book" / "pit.html").as_uri())
    assert "We counted 42 elk [Cou26]." in page.inner_text("article")
    assert "own counts" in page.inner_text(".citation")
    assert "Printed for class 9B" in page.inner_text("footer.bd-footer-content")
    assert page.locator(".logo img:visible").evaluate("(logo) => logo.naturalWidth") > 0
    assert page.locator("article h2").first.evaluate("(heading) => getComputedStyle(heading).fontWeight") == "100"
    assert page.evaluate("window.stamped")
    assert (book.site / "index.html").read_text() == "Welcome, class 9B"
    assert "Note two" in (book.site / "notes" / "two.html").read_text(encoding="utf-8")


def test_a_notebook_from_another_kernel_runs_on_ours(book):
    assert "12321" in book.read("conda")


@pytest.mark.parametrize("name", ["pit", "teaching/sheet"])
def test_labelled_equations_are_numbered_and_rendered(book, visit, name):
    page = visit((book.site / "book" / f"{name}.html").as_uri())
    assert page.locator(".math").count() == page.locator(".math .katex").count() >= 2
    assert page.locator(".katex-error, .katex [style*='cc0000'], .katex [style*='204, 0, 0']").count() == 0
    assert "(1.1)" in page.inner_text("article")
    if name == "pit":
        number, formula = (page.locator(f"#equation-growth {part}").bounding_box() for part in (".eqno", ".katex"))
        assert number["x"] >= formula["x"] + formula["width"]


def test_figures_are_numbered_once_and_referred_to(book):
    page = soup(book, "pit")
    captions = [words(item).split(".")[1] for item in page.select("figcaption > p:first-child")]
    assert captions == [
        "1 What a predator pit is (the paper’s Fig",
        "2 My own words#",
        "3 What a predator pit is (the paper’s Fig",
        "4 Where wolves bite hardest",
        "5 Our logo#",
    ]
    assert "See Figure 1.1 and Figure 1.2." in words(page)
    assert page.find("a", string="Figure 1.1")["href"] == "#pit_fig1"  # and not the front page's
    assert len(page.select("figure .pp-files")) == 2  # the altered figure is not the one in the files
    assert len({image["src"] for image in page.select("figure img")}) == 5


def test_the_worksheet_takes_any_myst(book):
    sheet = soup(book, "teaching/sheet")
    first, second = map(words, sheet.select(".pp-question"))
    assert first.startswith("Exercise 1.1 (Counting by hand) Share 42 elk by (1.1) and Figure 1.1")
    assert "A hint within" in first
    assert "Figure 1.5 Our logo" in second
    assert "Only adults" in words(sheet)
    assert "Twenty-one" not in words(sheet)
    links = {link["href"] for link in sheet.select(".pp-question a.reference")}
    assert {"../pit.html#equation-growth", "../pit.html#pit_fig1", "../index.html"} <= links
    addresses = [item.get("href") or item["src"] for item in sheet.select(".pp-question :is(a, img)")]
    files = [book.site / "book" / "teaching" / name.partition("#")[0] for name in addresses if name[0] != "#"]
    assert [file for file in files if not file.is_file()] == []
    assert {"counts.csv", "pit_predation.csv"} <= {file.name for file in files}


def test_words_on_slides_stay_text(book):
    first, second = Presentation(book.site / "slides" / "sheet.pptx").slides
    assert [shape.text for shape in (*first.shapes, *second.shapes)] == [
        "Elk & <wolves>",
        "Ours",
        '3 < 4 & so </a:t> "on"',
    ]
    assert second.notes_slide.notes_text_frame.text == 'Say "élan".'


def test_the_download_takes_any_myst(book):
    notebook = nbformat.read(book.site / "_sources" / "book" / "pit.ipynb", 4)
    nbformat.validate(notebook)
    text = "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    for wanted in (
        "We counted 42 elk",
        "A permit costs \\$5, and 3 &lt; 4",
        "$$\nN_{t+1} = r N_t \\tag{1.1}\n$$",
        "### Exercise 1.1 (Counting *by hand*)",
        "> **Tip**\n>\n> A hint within",
        "<summary><b>Solution</b> (click to open)</summary>\n\nTwenty-one",
        "| Elk | Wolves |",
        "| $\\vert x\\vert $ | a \\| b |",
        "1986\\. A hard winter.",
        "<summary><b>Why $r$ matters</b>",
        "Figure 1.1 **What a predator pit is (the paper’s Fig. 1).**",
        "Figure 1.2 My own words",
        "**In R**",
        "```r\nsum(elk)\n```",
        "](attachment:",
        "own counts",
    ):
        assert wanted in text
    assert [mark for mark in (":::", "```{", "{eval}", ".html") if mark in text] == []
    assert notebook.cells.pop(0).id == "set-up"
    code = [(cell.source.split()[0], "jupyter" in cell.metadata) for cell in notebook.cells if cell.cell_type == "code"]
    assert code == [
        ("import", True),
        ("from", False),
        ("figures.fig1()", False),
        ("figures.fig2()", False),
        ("plot", False),
        ("1", False),
        ("elk", True),
        ("figures.predation()", False),
    ]
    assert [cell.metadata.tags for cell in notebook.cells if cell.source == "1 / 0"] == [["raises-exception"]]
    assert any(cell.get("attachments") for cell in notebook.cells)


def test_latex_has_each_picture_and_caption(book):
    succeeds(book.stock_build("--builder", "latex"))
    folder = book.root / "_build" / "latex"
    (text,) = (file.read_text(encoding="utf-8") for file in folder.glob("*.tex"))
    assert text.count("\\caption{\\sphinxstylestrong{What a predator pit is") == 3
    assert "\\label{\\detokenize{book/pit:pit_fig1}}" in text
    assert text.count("\\sphinxincludegraphics") >= 5
    assert "Share" in text.partition("{Sheet}")[2]
    assert "Plot" not in text


def test_one_page_builds_by_itself(tmp_path):
    book = Book(tmp_path)
    succeeds(book.stock_build("--path-output", tmp_path, source="book/index.md"))
    (page,) = tmp_path.rglob("html/index.html")
    assert "pp-figure" in page.read_text(encoding="utf-8")
    assert json.loads((page.parent / "figures" / "pit_fig1.json").read_text())["figure"] == "pit_fig1"


def test_under_dirhtml_every_link_leads_somewhere(tmp_path):
    book = Book(tmp_path)
    raw = '<a href="../downloads/predprey-notebooks.zip" download>ZIP</a> <a href="other.html#other">Other</a>'
    edit(book.page, "We counted", f"{raw}\nWe counted")
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/other}]\n")
    write(book.root / "book" / "other.md", f"# Other\n\n{raw}")
    succeeds(book.stock_build("--builder", "dirhtml"))
    site = book.site.with_name("dirhtml")
    for page in (site / name / "index.html" for name in ("", "other", "book", "book/other")):
        links = BeautifulSoup(page.read_bytes(), "html.parser").select("article a[href], html > p a[href]")
        files = [page.parent / link["href"].partition("#")[0] for link in links]
        assert files and [file for file in files if not (file.is_file() or (file / "index.html").is_file())] == []


def test_a_page_that_jupytext_pairs_builds_unless_its_notebook_is_ahead(tmp_path):
    book = Book(tmp_path)
    twin = book.page.with_suffix(".ipynb")
    subprocess.run([sys.executable, "-m", "jupytext", "--set-formats", "md:myst,ipynb", book.page], check=True)
    succeeds(book.build())
    assert ">987<" in book.read()
    edit(twin, "We counted", "We saw")
    result = book.build()
    assert (result.returncode, "jupytext --sync" in result.stderr) == (1, True)
