"""The built site, in a real browser."""

import re
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from lab_page import LABS, LAPTOP
from playwright.sync_api import expect
from support import ROOT

from predprey import STUDIES

PAGES = [*re.findall(r"book/\S+", (ROOT / "_toc.yml").read_text()), "search"]
PHONE = {"width": 390, "height": 800}
CENTRAL = {"classroom": "lag", "pulses": "fig1", "pit": "fig3", "foxes": "fig2"}  # each source's central figure


@pytest.mark.parametrize("name", PAGES)
def test_page_is_whole_on_a_phone(visit, site, name):
    page = visit(f"{site.as_uri()}/{name}.html", viewport=PHONE)
    page.evaluate("document.querySelectorAll('article details').forEach((item) => item.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    if "teaching" in name:  # a table that scrolls can look whole, with its answers out of sight
        hidden = "(all) => all.filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.innerText)"
        assert page.locator(".pst-scrollable-table-container").evaluate_all(hidden) == []
    assert page.evaluate("[...document.images].filter((image) => !image.naturalWidth || !image.alt).length") == 0
    squeezed = "(all) => all.filter((i) => i.width / i.height < (0.85 * i.naturalWidth) / i.naturalHeight)"
    assert page.locator(".cell_output img").evaluate_all(squeezed) == []
    assert page.locator(".math").count() == page.locator(".math .katex").count()
    assert page.locator(".katex [style*='cc0000'], .katex [style*='204, 0, 0']").count() == 0  # an unknown command
    assert not re.search(r"\$\w|\{eval\}|\bnan\b|np\.float", page.locator("main").evaluate(WITHOUT_CODE))
    for address in set(page.evaluate("[...document.links].map((link) => link.href)")):
        if address.startswith("file:"):
            parts = urlsplit(address)
            target = Path(url2pathname(parts.path))
            assert target.is_file(), address
            assert not parts.fragment or f'id="{parts.fragment}"' in target.read_text(encoding="utf-8"), address


WITHOUT_CODE = """(article) => {
    const copy = article.cloneNode(true);
    copy.querySelectorAll(".cell_input, .math").forEach((item) => item.remove());
    return copy.textContent;
}"""


# The dark theme changes only colours, so one chapter and its lesson stand for all. test_labs.py checks every lab.
IN_THE_DARK = [name for name in PAGES[:-1] if not re.search("detail|classroom|pulses|foxes", name)]


@pytest.mark.parametrize(
    ("name", "theme"), [*((name, "light") for name in PAGES[:-1]), *((name, "dark") for name in IN_THE_DARK)]
)
def test_accessibility(visit, served, name, theme):
    page = visit(f"{served}/{name}.html", color_scheme=theme)
    assert page.evaluate("document.documentElement.dataset.theme") == theme
    page.add_style_tag(
        content="* { transition: none !important; animation: none !important }"
    )  # or boxes are judged while fading in
    page.evaluate("document.querySelectorAll('article details').forEach((item) => item.open = true)")
    # Axe takes a minute over these, even when they are hidden. Those of a kind have one form, so a few stand for all.
    page.evaluate("""() => {
        for (const [kind, kept] of [[".pp-claim > :not(summary)", 20], ["dl.py.function", 20], ["dl.py.class", 10]])
            [...document.querySelectorAll(kind)].slice(kept).forEach((item) => item.remove());
    }""")
    page.evaluate(
        "document.querySelectorAll('.toggle-hidden').forEach((item) => item.classList.remove('toggle-hidden'))"
    )
    violations = (
        Axe()
        .run(page, context="article", options={"preload": False, "resultTypes": ["violations"]})
        .response["violations"]
    )
    serious = [item for item in violations if item["impact"] in ("serious", "critical")]
    assert [(item["id"], item["nodes"][0]["html"][:150], item["nodes"][0]["failureSummary"]) for item in serious] == []


@pytest.mark.parametrize("where", ["file", "server"])
def test_search_maths_fonts_and_icons(visit, site, served, where):
    base = site.as_uri() if where == "file" else served
    visit(f"{base}/search.html?q=wolves").locator("#search-results a[href*='pit.html']").first.wait_for()
    page = visit(f"{base}/book/pit.html")
    loaded = page.evaluate(
        "document.fonts.ready.then((f) => [...f].filter((x) => x.status == 'loaded').map((x) => x.family))"
    )
    assert "KaTeX_Math" in loaded
    assert page.locator(".article-header-buttons :is(svg, i)").first.bounding_box()["width"] > 5


def test_on_a_server_a_lab_is_embedded_by_its_whole_address_or_saved(visit, site, served):
    page = visit(f"{served}/book/pit.html")
    assert f'<iframe src="{served}/labs/pit.html"' in page.locator(".pp-offer textarea").input_value()
    with page.expect_download() as download:
        page.get_by_role("link", name="Save it as one file").click()
    assert download.value.path().read_bytes() == (site / "labs" / "pit.html").read_bytes()


def test_the_menu_opens_on_a_phone(visit, site):
    page = visit(f"{site.as_uri()}/book/index.html", viewport=PHONE)
    page.locator(".primary-toggle:visible").click()
    page.get_by_role("link", name="Scorecard", exact=True).click(timeout=5000)
    page.wait_for_url("**/scorecard.html")


def test_the_api_page_leads_from_a_function_to_its_source(visit, site):
    page = visit(f"{site.as_uri()}/book/api.html", viewport=PHONE)
    assert "Alias for field" not in page.locator("article").inner_text()
    assert page.locator("dl.function > dt").count() == page.locator("dl.function > dt .viewcode-link").count() > 100
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.locator("[id='predprey.pit.model.next_year'] .viewcode-link").click()
    assert "survival(killed, f)" in page.locator("#next_year").inner_text()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_the_source_pages_lead_back_to_the_api_page(site):
    sources = "".join(page.read_text(encoding="utf-8") for page in (site / "_modules").rglob("*.html"))
    wanted, api = set(re.findall(r"api\.html#([\w.]+)", sources)), (site / "book" / "api.html").read_text("utf-8")
    assert len(wanted) > 100
    assert [anchor for anchor in wanted if f'id="{anchor}"' not in api] == []
    assert "predprey.pit.model.Parameters" in wanted
    assert 'id="predprey.pit.Parameters"' in api
    unlinked = [
        page.name for page in (site / "_modules").glob("*/**/*.html") if "[docs]" not in page.read_text("utf-8")
    ]
    assert unlinked == []  # a rebuild would drop such a page, and so differ from a clean build


def test_github_pages_will_serve_the_static_folder(site):
    assert (site / ".nojekyll").exists()


@pytest.mark.parametrize("study", LABS)
def test_a_chapter_opens_with_its_question_and_keeps_its_main_line_short(visit, site, study):
    page = visit(f"{site.as_uri()}/book/{study}.html", viewport=LAPTOP)
    assert page.locator("article h1 ~ p strong").first.inner_text().endswith("?")
    assert page.locator("#exercises").bounding_box()["y"] <= 15 * LAPTOP["height"]
    if study in CENTRAL:
        picture = page.locator(f"#{study}_{CENTRAL[study]} img")
        assert picture.is_visible()
        assert picture.bounding_box()["y"] + picture.bounding_box()["height"] <= 4 * LAPTOP["height"]
    assert page.locator("#scorecard .admonition li").count() == 3
    assert 3 <= page.locator(".pp-claim:visible").count() == page.locator(".pp-headline").count() <= 8


def test_the_anchor_of_a_section_or_figure_that_moved_leads_to_it(visit, site):
    page = visit(f"{site.as_uri()}/book/pit.html#table-2", strict=False)
    page.wait_for_url("**/pit-detail.html#table-2")
    page.goto(f"{site.as_uri()}/book/pit.html")
    page.evaluate("location.hash = 'pit_matrix'")
    page.wait_for_url("**/pit-detail.html#pit_matrix")
    expect(page.locator("#pit_matrix img")).to_be_in_viewport()


def test_the_front_page_shows_a_picture_at_once_and_then_each_study(visit, site):
    page = visit(f"{site.as_uri()}/book/index.html", viewport=LAPTOP)
    expect(page.locator("article img").first).to_be_in_viewport(ratio=1)
    readme = (ROOT / "README.md").read_text("utf-8")
    for row, study in zip(page.locator(".pp-study").all(), STUDIES, strict=True):
        assert row.locator("a").first.get_attribute("href") == f"{study}.html"
        assert row.locator("img").is_visible()
        for words in re.findall(r"(?:We found|But): (.*)", row.inner_text().replace("’", "'")):
            assert words in readme


def test_the_scorecard_leads_with_every_headline_and_fits_a_phone(visit, site):
    page = visit(f"{site.as_uri()}/book/scorecard.html", viewport=PHONE)
    for row, claim in zip(page.locator(".pp-row").all(), page.locator(".pp-headline").all(), strict=True):
        said, told = row.inner_text(), claim.locator("> summary").inner_text()
        assert told.startswith(row.locator(".pp-said").inner_text())
        assert claim.locator("> summary .pp-controlled").inner_text() in said
        assert ("not reproduced" in said) == ("not reproduced" in told)
        assert ("Our assumption" in said) == ("<dt>Assumption" in claim.locator("> dl").inner_html())
        for agree, tried in re.findall(r"It holds in (\d+) of (\d+)", told):
            whole, part = (row.locator(name).bounding_box()["width"] for name in (".pp-share", ".pp-share i"))
            assert part / whole == pytest.approx(int(agree) / int(tried), abs=0.01)
    assert (
        page.locator("#the-totals .pp-table").evaluate_all("(all) => all.map((t) => t.scrollWidth > t.clientWidth)")
        == [False] * 2
    )


def test_the_scorecard_filters_by_verdict_and_firmness(visit, site):
    page = visit(f"{site.as_uri()}/book/scorecard.html")
    shown = page.locator(".pp-claim:visible")
    page.get_by_label("Verdict").select_option("not-reproduced")
    failed = shown.count()
    assert failed == page.locator(".pp-claim > summary .pp-not-reproduced").count()
    page.get_by_label("Firmness").select_option("firm")
    assert 0 < shown.count() < failed
    assert {text.strip() for text in shown.locator(".pp-result b").all_inner_texts()} == {"✗ not reproduced", "firm"}
    assert page.locator(".pp-filter output").inner_text().startswith(f"{shown.count()} of ")
    for menu in ("Verdict", "Firmness"):
        page.get_by_label(menu).select_option("")
    assert shown.count() == page.locator(".pp-headline").count()


@pytest.mark.parametrize("study", STUDIES)
def test_a_chapters_figures_are_numbered_in_order(site, study):
    files = [file for name in (study, f"{study}-detail") for file in site.glob(f"book/{name}.html")]
    captions = [item for file in files for item in BeautifulSoup(file.read_bytes(), "html.parser").select("figcaption")]
    numbers = [caption.select_one(".caption-number").text.strip() for caption in captions]
    assert numbers == [f"Figure {STUDIES.index(study) + 1}.{i + 1}" for i in range(len(captions))] != []
    for caption in captions:  # a "Fig." is the paper's, and says so
        assert not re.search(r"(?<!paper’s )(?<!its )\bFigs?\. ", caption.text)


@pytest.mark.parametrize("where", ["file", "server"])
@pytest.mark.parametrize(
    ("link", "file"),
    [
        ("Download this chapter as a notebook", "_sources/book/pit.ipynb"),
        ("Student’s notebook, without solutions", "notebooks/pit.ipynb"),
        ("settings (JSON)", "figures/pit_fig3.json"),
        ("notebook", "figures/pit_fig3.ipynb"),
        ("data (CSV)", "figures/pit_fig3.csv"),
    ],
)
def test_a_download_is_saved_as_a_file(visit, site, served, where, link, file):
    page = visit(f"{site.as_uri() if where == 'file' else served}/book/pit.html", strict=False)
    with page.expect_download() as download:
        page.get_by_role("link", name=link, exact=True).first.click()
    assert download.value.suggested_filename == Path(file).name
    assert download.value.path().read_bytes() == (site / file).read_bytes()


@pytest.mark.parametrize("name", [name for name in PAGES if "teaching" not in name][:-1])
def test_no_code_scrolls_sideways_on_a_laptop(visit, site, name):
    page = visit(f"{site.as_uri()}/{name}.html", viewport={"width": 1280, "height": 720})
    page.evaluate("document.querySelectorAll('article details').forEach((item) => item.open = true)")
    page.evaluate("document.querySelectorAll('.toggle-hidden').forEach((box) => box.classList.remove('toggle-hidden'))")
    wide = "(all) => all.filter((pre) => pre.scrollWidth > pre.clientWidth).map((pre) => pre.textContent)"
    assert page.locator("article pre").evaluate_all(wide) == []
    assert not re.search(r"figures\.\w+\(\)", "".join(page.locator(".cell_input").all_text_contents()))


@pytest.mark.parametrize(
    ("words", "pages"),
    [
        ("extinction", [*LABS, "glossary"]),
        ("extinct", [*LABS, "glossary"]),
        ("overfishing", ["pulses"]),
        ("Lotka-Volterra", ["classroom", "glossary"]),
        ("tipping point", ["pit", "foxes"]),
        ("oscillations", ["classroom", "foxes"]),
        ("lemming", ["foxes"]),
    ],
)
def test_search_finds_what_students_type(visit, served, words, pages):
    page = visit(f"{served}/search.html?q={words}")
    for name in pages:
        page.locator(f"#search-results a[href*='book/{name}.html']").first.wait_for(timeout=10_000)
