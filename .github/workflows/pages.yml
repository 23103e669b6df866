# Builds the book at every push, and publishes the default branch to GitHub Pages.
# Once, in the repository's Settings > Pages, set Source to "GitHub Actions".
name: Pages

on: [push, workflow_dispatch]

permissions:
  contents: read

concurrency: pages-${{ github.ref }}

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Test the package, and build the book
        if: hashFiles('.github/predprey-*.whl') == ''
        run: make test book
      - name: Build a copy from `predprey init`, which runs its code and stops at any warning
        if: hashFiles('.github/predprey-*.whl') != ''
        run: |
          python -m pip install --constraint .github/constraints.txt .github/predprey-*.whl
          predprey build
      - name: Refuse a site whose cells have no Python to run them
        run: |
          if grep -rlq --include='*.html' 'class="[^"]*pp-code' _build/html; then
            test -f _build/html/_static/python/pyodide.mjs
          fi
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  publish:
    needs: build
    if: github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  # Colab and Binder open only what is in a repository, so the site's notebooks also go on a branch of their own.
  notebooks:
    needs: publish
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          name: github-pages
          path: ${{ runner.temp }}
      - name: Replace the branch built-notebooks
        run: |
          git switch --orphan built-notebooks
          tar --extract --file "$RUNNER_TEMP/artifact.tar"
          printf '%s\n' '-c downloads/constraints.txt' ./downloads/*.whl >requirements.txt
          echo python-3.11 >runtime.txt
          git add requirements.txt runtime.txt downloads/constraints.txt downloads/*.whl
          find . -name '*.ipynb' -exec git add {} +
          git -c user.name="$GITHUB_ACTOR" -c user.email="$GITHUB_ACTOR@users.noreply.github.com" \
            commit --quiet --message "Notebooks built from $GITHUB_SHA"
          git push --force origin built-notebooks
