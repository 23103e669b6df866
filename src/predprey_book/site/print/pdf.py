"""`predprey pdf`: the whole book as one PDF, by Jupyter Book's LaTeX builder and latexmk."""

import shutil
import subprocess
import sys
from pathlib import Path

from predprey_book import book
from predprey_book.processes import RunError

_PROGRAMS = ("xelatex", "latexmk", "kpsewhich")
# What Sphinx's Makefile runs. Jupyter Book's `pdflatex` builder looks for Windows's make.bat in the wrong folder.
_LATEXMK = ("latexmk", "-pdf", "-dvi-", "-ps-", "-silent", "-interaction=batchmode", "-halt-on-error")
_FILES = (
    "newunicodechar.sty",
    "tabulary.sty",
    "wrapfig.sty",
    "polyglossia.sty",
    "pzdr.tfm",
)  # not in a basic TeX
_ADVICE = """the PDF needs TeX, and this machine lacks {}. To install it:
  Debian or Ubuntu   sudo apt-get install texlive-xetex texlive-fonts-recommended fonts-freefont-otf latexmk
  macOS              MacTeX
  Windows            TeX Live
The website needs none of it."""


def _lacking() -> list[str]:
    if programs := [name for name in _PROGRAMS if not shutil.which(name)]:
        return programs
    found = subprocess.run(["kpsewhich", *_FILES, "FreeSerif.otf"], capture_output=True).stdout
    lacking = [name for name in _FILES if name.encode() not in found]
    system_fonts = subprocess.check_output(["fc-list"]) if shutil.which("fc-list") else b""
    return lacking if b"FreeSerif.otf" in found + system_fonts else [*lacking, "the FreeFont fonts"]


def typeset() -> Path:
    if lacking := _lacking():
        raise RunError(_ADVICE.format(", ".join(lacking)))
    root = book.find()
    out = (Path.cwd() if root.name == "_book" else root) / "_build"
    shutil.rmtree(out / "latex", ignore_errors=True)  # latexmk will not retry a run that failed
    options = ["--builder", "latex", "--path-output", str(out.parent), "--warningiserror", "--keep-going", "--quiet"]
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", str(root), *options]
    print("Running the chapters and TeX. This takes some minutes.", file=sys.stderr)
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    made = sorted((out / "latex").glob("*.tex"))
    if made and not run.returncode:
        command = [*_LATEXMK, made[0].name]
        run = subprocess.run(command, cwd=out / "latex", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if run.returncode or not made:
        print(run.stdout[-4000:].decode(errors="replace"), file=sys.stderr)
        raise RunError(f"the PDF was not made, for the reason above or the one in TeX's log in {out / 'latex'}")
    pdf = made[0].with_suffix(".pdf")
    return pdf.replace(out / pdf.name)
