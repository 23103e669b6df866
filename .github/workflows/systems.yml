# Installs the package as the README says on Windows and macOS, and builds a book of one page there.
name: Systems

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  book:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, windows-11-arm, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    env:
      PIP_ONLY_BINARY: ":all:" # a runner has compilers, and a reader may not
      PY_PYTHON: "3.13" # the version that Windows's `py` starts
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ env.PY_PYTHON }}
      - name: Install on Windows
        if: runner.os == 'Windows'
        shell: cmd
        run: |
          py -m venv .venv
          .venv\Scripts\python -m pip install -r requirements.txt
      - name: Install on macOS, by the first step of `make book`
        if: runner.os == 'macOS'
        run: make .venv/ready
      - name: Build a book of one page, and build it again over the first
        shell: bash
        env:
          PREDPREY: ${{ github.workspace }}/.venv/${{ runner.os == 'Windows' && 'Scripts' || 'bin' }}/predprey
        run: |
          "$PREDPREY" init "mon café"
          cd "mon café"
          for notebook in book/figures/*.ipynb; do
            [ "$notebook" = book/figures/pit_fig1.ipynb ] || rm "$notebook"
          done
          printf 'format: jb-book\nroot: book/index\n' >_toc.yml
          cat >book/index.md <<'PAGE'
          ---
          jupytext: {text_representation: {extension: .md, format_name: myst}}
          kernelspec: {display_name: Python 3, language: python, name: python3}
          ---
          # One page

          ```{code-cell} ipython3
          from predprey_book.pit import figures

          figures.fig1()
          ```

          ```{code-cell} ipython3
          :tags: [live]
          from predprey.pit import simulate

          print("α =", len(simulate.runs(None, 10, 3, 1).last_time))
          ```
          PAGE
          "$PREDPREY" build
          "$PREDPREY" build
          grep -q 'α = 3' _build/html/book/index.html
          test -s _build/html/figures/pit_fig1.png
          test -s _build/html/_static/python/pyodide.mjs
