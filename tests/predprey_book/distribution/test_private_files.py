"""What is published or copied is what the book names, and a build removes only what a build wrote."""

import gzip
import io
import os
import shutil
import subprocess
import sys
from zipfile import ZipFile, is_zipfile

import pytest
from bs4 import BeautifulSoup
from small_book import HEADER, PlainBook, edit, succeeds, write, write_notebook
from support import ROOT, contents, predprey

from predprey import InputError
from predprey_book.distribution.contents import carried, named_files
from predprey_book.site.publishing.build import publish
from predprey_book.site.publishing.written import write_list

SECRET = "the key to Friday's exam"
posix = pytest.mark.skipif(sys.platform == "win32", reason="makes links")


def holders(files):
    """The names of the files that hold the secret, through archives within archives."""
    for name, content in files.items():
        if is_zipfile(io.BytesIO(content)):
            with ZipFile(io.BytesIO(content)) as archive:
                yield from holders({f"{name}/{part}": archive.read(part) for part in archive.namelist()})
        elif b"the key to Friday" in (gzip.decompress(content) if str(name).endswith(".gz") else content):
            yield str(name)


def test_the_book_names_every_file_that_it_has():
    tracked = subprocess.check_output(["git", "ls-files", "book"], cwd=ROOT, text=True).splitlines()
    assert {ROOT / name for name in tracked} - set(carried(ROOT)) == set()


def test_the_ways_to_name_a_file(tmp_path):
    page = """![A picture](picture.png) and [a page](unlisted.md), with `> prose.csv`, in a draft.
```{include} /book/part.md
```
{download}`the sheet <sheet.xlsx>`, [a file](../figures/tally.txt)
Hand "marks.csv" to nobody. <!-- ![](old.png) -->
% ![](old.png)

```{code-cell}
from predprey_book.pit import figures as elk
import helper
elk.herd()  # figures.exam()
```
"""
    named = [
        "index.md",
        "notes/one.md",
        "picture.png",
        "part.md",
        "sheet.xlsx",
        "helper.py",
        "data/counts.csv",
        "a.bib",
    ]
    for name in [*named, "unlisted.md", "prose.csv", "marks.csv", "old.png", "key.md", "figures/scale.txt"]:
        write(tmp_path / "book" / name, {"index.md": page, "helper.py": "open('data/counts.csv')"}.get(name, ""))
    notebooks = {
        "pit_herd": "open('scale.txt')",
        "tally": "out = 'tally.txt'",
        "draft": "",
        "pit_exam": "",
        "foxes_herd": "",
    }
    for name, code in notebooks.items():
        write_notebook(tmp_path / "book" / "figures" / f"{name}.ipynb", "", code)
    write(tmp_path / "_toc.yml", "root: book/index\nchapters:\n- glob: book/notes/*\n# - file: book/key\n")
    write(tmp_path / "_config.yml", "bibtex_bibfiles: [book/a.bib]")
    named += ["figures/pit_herd.ipynb", "figures/scale.txt", "figures/tally.ipynb"]
    assert set(named_files(tmp_path)) == {tmp_path / "book" / name for name in named}


@posix
@pytest.mark.book
def test_no_private_file_of_a_checkout_is_published_or_copied(tmp_path):
    book = PlainBook(tmp_path, own_package=True)
    edit(book.page, "end = 20", "end = open('count.txt').read()")
    shutil.rmtree(book.library / "predprey_book" / "_book")
    for name in ("pyproject.toml", "hatch_build.py", "README.md", "LICENSE", "requirements.txt"):
        shutil.copy(ROOT / name, book.root)
    shutil.copytree(ROOT / ".github", book.root / ".github")
    book.variables["PYTHONPATH"] = str(shutil.move(book.library, book.root / "src"))
    for name in ("book/marks.csv", "book/draft.md", "book/figures/notes.txt", "../elsewhere.txt", "marks.txt"):
        write(book.root / name, SECRET)
    write(book.root / "src" / "predprey" / "marks.csv", SECRET)
    write_notebook(book.notebook.with_name("pit_exam.ipynb"), 'output_folder = "results"', f"print({SECRET!r})")
    (book.root / "book" / "link.txt").symlink_to(tmp_path / "elsewhere.txt")

    succeeds(book.build())
    succeeds(predprey("init", tmp_path / "copy", **book.variables))
    packing = [sys.executable, "-m", "uv", "build", "--quiet", "--out-dir", tmp_path / "dist", book.root]
    subprocess.run(packing, check=True)  # a source archive, and the wheel from that
    assert len(list(holders(contents(book.root / "book")))) == 5
    for folder in (book.site, tmp_path / "copy", tmp_path / "dist"):
        assert list(holders(contents(folder))) == []
    assert (tmp_path / "copy" / "book" / "count.txt").read_text() == "987"
    with ZipFile(next(tmp_path.glob("dist/*.whl"))) as wheel:
        assert wheel.read("predprey_book/_book/book/count.txt") == b"987"


@pytest.mark.book
@pytest.mark.parametrize("how", ["build", "stock_build"])
def test_a_deleted_page_goes_and_what_no_build_wrote_stays(tmp_path, how):
    book = PlainBook(tmp_path)
    build, toc = getattr(book, how), book.root / "_toc.yml"
    write(book.page, "# Start\n")
    write(book.root / "book" / "key.md", f"# Key\n\n{SECRET} {{download}}`key.txt`")
    write(book.root / "book" / "key.txt", SECRET)
    edit(toc, "index\n", "index\nchapters: [{file: book/key}]\n")
    succeeds(build())
    assert len(list(holders(contents(book.site)))) >= 3
    for name in ("CNAME", ".git/HEAD", "book/handout.pdf"):
        write(book.site / name, "mine")
    (book.site / ".git" / "refs").mkdir()

    before = contents(book.site)
    write(book.page, "# Start\n\n[A slip](nowhere.md)")
    assert build(*["-W"] * (how == "stock_build")).returncode != 0
    assert contents(book.site).keys() >= before.keys()

    write(book.page, "# Start\n")
    edit(toc, "chapters: [{file: book/key}]\n", "")
    (book.root / "book" / "key.md").unlink()
    succeeds(build())
    assert (list(holders(contents(book.site))), list(book.site.rglob("key.*"))) == ([], [])
    assert {(book.site / name).read_text() for name in ("CNAME", ".git/HEAD", "book/handout.pdf")} == {"mine"}
    assert (book.site / ".git" / "refs").is_dir()
    styles = BeautifulSoup(book.read(), "html.parser").select("link[rel=stylesheet]")
    assert all((book.site / "book" / link["href"].partition("?")[0]).is_file() for link in styles)


@pytest.mark.book
def test_the_stock_build_tells_its_own_files_from_those_that_appear_meanwhile(tmp_path):
    book = PlainBook(tmp_path)
    write(book.page, f"{HEADER}# Start\n\n```{{code-cell}}\nopen('../_build/html/mine.txt', 'x').close()\n```\n")
    succeeds(book.stock_build("-W"))
    write(book.page, "# Start\n")
    succeeds(book.build())
    assert (book.site / "mine.txt").exists()

    write(book.site / "book" / "two.html", "mine")
    write(book.root / "book" / "two.md", "# Two\n")
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/two}]\n")
    result = book.stock_build()
    assert (result.returncode != 0, "no build wrote" in result.stderr, book.read("two")) == (True, True, "mine")


@pytest.fixture
def sites(tmp_path):
    for name in ("pages/index.html", "html/index.html", "html/book/gone.html"):
        write(tmp_path / name, name)
    write_list(tmp_path / "pages", ["index.html"])
    write(tmp_path / "html" / "CNAME", "mine")
    return tmp_path / "pages", tmp_path / "html"


def test_a_file_that_no_build_wrote_is_not_replaced(sites):
    pages, site = sites
    write_list(site, ["book/gone.html"])
    before = contents(site)
    with pytest.raises(InputError, match=r"no build wrote .*index\.html"):
        publish(pages, site)
    assert contents(site) == before


def test_a_site_with_no_list_is_renewed_and_a_copy_kept(sites):
    pages, site = sites
    write(site / ".predprey-book", "")
    write(site / "gone.html", "It forwards.")
    write(site / "404.html", "mine")
    before = contents(site)
    publish(pages, site)
    assert sorted(os.listdir(site)) == [".predprey-book", "404.html", "CNAME", "index.html"]  # noqa: PTH208
    assert contents(site.with_name("html-0.1.0")) == before


def test_a_site_that_is_in_use_is_named_and_kept(sites, monkeypatch):
    def as_on_windows(*_):
        raise PermissionError(13, "Access is denied")

    pages, site = sites
    write_list(site, ["index.html"])
    before = contents(site)
    monkeypatch.setattr(type(site), "rename", as_on_windows)
    with pytest.raises(InputError, match="close what has it open"):
        publish(pages, site)
    assert contents(site) == before
