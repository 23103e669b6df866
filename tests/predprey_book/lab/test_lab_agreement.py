"""A lab says one thing: its map, its charts, its sentences and its CSV agree."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from lab_page import (
    LABS,
    PHONE,
    choose,
    click_at,
    csv,
    finished_map,
    middle,
    press,
    python_map,
    sentence,
    settings,
    whole_csv,
)
from playwright.sync_api import expect
from support import run_twin

from predprey.foxes.analysis import DOMAINS
from predprey_book.foxes.lab import LATE, STOPS, UNSEEN, WARNING
from predprey_book.site.labs import pictures

FOXES = LABS["foxes"]
MAPS = {
    "modes": (FOXES.panels[0], {"prey_harvest": 0.1}),
    "basins": (FOXES.panels[1], {"map": "basins", **DOMAINS["B"]}),
}


def agrees(told, panel, code):
    """Whether a run's sentence gives what a map's code stands for."""
    colour = panel.regions[code // 2][1]
    if colour == "more eaten than exist":
        return told.endswith(WARNING)
    cycle = re.search(r"cycle of (\d+) years", told)
    named = f"{cycle[1]}-year" if cycle else told.lower().replace("both species die out", "both extinct")
    if cycle and named not in [words for _, words in panel.regions]:
        named = "other cycle"
    gone = "unresolved" in told or ("The foxes die out" in told) == bool(code % 2)
    return colour in named and gone and not told.endswith(WARNING)


def cell_of(panel, values):
    ranges = zip(panel.picks, (panel.x_range, panel.y_range), strict=True)
    column, row = (100 * (values[name] - low) / (high - low) - 0.5 for name, (low, high) in ranges)
    assert (column, row) == pytest.approx((round(column), round(row)), abs=1e-9)
    return 100 * round(row) + round(column)


# The middles of some pixels of the map that lie beside another colour, each with its own colour.
EDGES = """(canvas, count) => {
    const [area, whole] = [canvas.parentNode.querySelector(".u-over"), canvas].map((it) => it.getBoundingClientRect());
    const {data, width} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const hex = (at) => data[at].toString(16).padStart(2, 0);
    const colour = (x, y) => "#" + [0, 1, 2].map((i) => hex(4 * (y * width + x) + i)).join("");
    const lab = JSON.parse(canvas.closest(".pp-lab").dataset.lab), found = [];
    const plain = (x, y) => lab.panels[0].regions.some(([own]) => own.toLowerCase() === colour(x, y));
    const [left, top] = [area.left - whole.left, area.top - whole.top].map(Math.ceil);
    for (let y = top + 1; y < top + area.height - 2; y++) for (let x = left + 1; x < left + area.width - 2; x++) {
        const beside = [[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]];
        if (plain(x, y) && beside.some((next) => plain(...next) && colour(...next) !== colour(x, y)))
            found.push([x + Math.round(whole.left) + 0.5, y + Math.round(whole.top) + 0.5, colour(x, y)]);
    }
    return Array.from({length: count}, (_, i) => found[Math.floor((i + 0.5) * found.length / count)]);
}"""


@pytest.mark.parametrize("name", MAPS)
def test_a_click_or_a_key_runs_the_point_that_was_coloured(lab, name):
    panel, changes = MAPS[name]
    page = lab("foxes", "?lab=1&" + "&".join(f"{key}={value}" for key, value in changes.items()))
    codes, plot = finished_map(page), page.locator(".pp-map .pp-plot")
    assert (codes == python_map(**changes)).mean() >= 0.97

    def code_of_the_run():
        code = codes[cell_of(panel, settings(page))]
        assert agrees(sentence(page).inner_text(), panel, code)
        return code

    place = plot.bounding_box()
    for x, y, colour in plot.locator("canvas").evaluate(EDGES, 10):
        click_at(page, x, y, pause=0)
        assert panel.regions[code_of_the_run() // 2][0].lower() == colour
        assert plot.bounding_box() == place
    before = cell_of(panel, settings(page))
    for key in ("ArrowUp", "ArrowRight", "Enter"):
        plot.press(key)
    assert cell_of(panel, settings(page)) == before + 101
    code_of_the_run()

    picked, told = settings(page), sentence(page).inner_text()
    for slider in (page.locator(f"#lab-foxes-{axis}") for axis in panel.picks):
        shown = slider.evaluate("(slider) => [slider.value, slider.nextSibling.value]")
        assert list(map(float, shown)) == [picked[slider.get_attribute("id").split("-")[-1]]] * 2
    page.wait_for_url(re.compile(f"{panel.picks[1]}={picked[panel.picks[1]]}&"))
    page.reload()
    assert (settings(page), sentence(page).inner_text()) == (picked, told)


def test_a_click_on_a_coarse_map_runs_the_point_that_was_guessed(lab):
    # The pause after the first grid never ends.
    page = lab("foxes", script="const wait = setTimeout; setTimeout = (act, ms) => ms === 40 || wait(act, ms);")
    page.wait_for_function("document.querySelector('.pp-map').grid?.cells === 20")
    box = page.locator(".pp-map .u-over").bounding_box()
    click_at(page, box["x"] + 0.31 * box["width"], box["y"] + 0.71 * box["height"])
    assert (settings(page)["predator_fecundity"], settings(page)["young_fecundity"]) == (1.625, 11)
    expect(page.locator(".pp-map .pp-reading")).to_contain_text("probably steady")


@pytest.mark.parametrize("panel", [panel for panel, _ in MAPS.values()], ids=MAPS)
def test_in_every_task_a_slider_stops_at_each_cell(panel):
    """In Jupyter, a slider would move a value between its stops."""
    usual = {item.name: (item.low, item.high, item.step) for item in FOXES.controls if item.name in panel.picks}
    for task in FOXES.tasks:
        for name, (_, top) in zip(panel.picks, (panel.x_range, panel.y_range), strict=True):
            low, high, step = task.ranges.get(name, usual[name])
            stops = (top * (np.arange(100) + 0.5) / 100 - low) / step
            assert stops == pytest.approx(stops.round().clip(0, (high - low) / step))


@pytest.mark.parametrize(
    ("name", "more"), [("modes", {}), ("modes", {"half_saturation": 0.05}), ("basins", {})], ids=str
)
def test_in_python_too_each_colour_of_a_map_is_its_points_run(name, more):
    panel, changes = MAPS[name][0], MAPS[name][1] | more
    codes = FOXES.survey(FOXES.checked(changes), panel, 20).ravel()
    assert not more or 2 * (len(panel.regions) - 1) in codes  # some are orange
    for code, cell in zip(*np.unique(codes, return_index=True), strict=True):
        point = panel.x_range[1] * (cell % 20 + 0.5) / 20, panel.y_range[1] * (cell // 20 + 0.5) / 20
        assert agrees(FOXES.outcome(**changes, **dict(zip(panel.picks, point, strict=True))).sentence, panel, code)


# For each task, the series with a point that is not in the CSV under its own chart and label.
MISSING = """async () => {
    const root = document.querySelector(".pp-lab"), lab = JSON.parse(root.dataset.lab), missing = [];
    const press = (words) => [...root.querySelectorAll("button")].find((it) => it.textContent === words)?.click();
    let text, checked = 0;
    predprey.save = (_, saved) => (text = saved);
    for (const task of lab.tasks) {
        Object.assign(root.querySelector(".pp-bar select"), {value: task.id}).dispatchEvent(new Event("change"));
        press("Skip the prediction");
        press("Download CSV");
        press("Step");
        await null; // for the charts to draw a run that is on its way
        const lines = text.split("\\n", 3000).map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
        const [headings, ...rows] = lines.slice(0, -1).map((line) => line.map((it) => it.replaceAll('"', "")));
        if (new Set(headings).size < headings.length || /[^\\0-\\x7f]/.test(text)) missing.push([task.id, "headings"]);
        for (const panel of lab.panels) for (const {name, label, kind} of predprey.drawnSeries(panel, root.outcome)) {
            if (!label && kind !== "marker") continue;
            const under = (axis) => (heading) => heading.startsWith(`${panel.tab}: ${axis}`.normalize("NFKC"));
            const points = new Set(headings.flatMap((heading, y) => {
                if (!under([panel.y_label, label || name].filter(Boolean).join(" - "))(heading)) return [];
                const x = headings.slice(0, y).findLastIndex(under(panel.x_label));
                return rows.map((row) => `${row[x]} ${row[y]}`);
            }));
            const [xs, ys] = root.outcome.series[name];
            checked += xs.length;
            if (!xs.every((x, i) => Number.isNaN(ys[i]) || points.has(`${x} ${ys[i]}`))) missing.push([task.id, name]);
        }
    }
    return [missing, checked];
}"""


@pytest.mark.parametrize("study", LABS)
def test_every_plotted_point_is_in_the_csv(lab, study):
    missing, checked = lab(study).evaluate(MISSING)
    assert missing == []
    assert checked > 1000


def test_the_csv_has_the_curves_without_luck_and_the_kept_runs(lab):
    page = lab("classroom", "?lab=1&task=classroom-lag")
    first = csv(page)
    press(page, "Keep this run")
    press(page, "Run again")
    table = pd.read_csv(io.StringIO(whole_csv(page)))
    assert list(table)[:5] == [*first, "Over time: Generation"]
    peak = table[:30].set_index("Over time: Generation")["Over time: Animals - rabbits without luck"].idxmax()
    assert peak == 11  # as in the answer key
    assert table["Kept 1 - Over time: Animals - rabbits"].dropna().tolist() == first.prey.tolist()
    assert table["Result: In words"][0] == sentence(page).inner_text()


def test_the_csv_has_the_map_and_the_pulses_table(lab):
    page = lab("foxes", "?lab=1&map=basins")
    codes, table = finished_map(page), pd.read_csv(io.StringIO(whole_csv(page)), low_memory=False)
    words = [FOXES.panels[1].regions[code // 2][1] + ", foxes gone" * (code % 2) for code in codes]
    assert table["Map: Colour"].tolist() == words
    assert table.iloc[102, -3:-1].tolist() == [0.075, 0.045]
    page = lab("pulses")
    shown = [row.split("\t")[-1] for row in page.locator(".pp-summary tr").all_inner_texts()]
    table = pd.read_csv(io.StringIO(whole_csv(page)), dtype=str)
    assert table["Result: Stochastic"].dropna().tolist() == shown[1:]


def point(w, r1, **more):
    return {"predator_fecundity": w, "young_fecundity": r1, **more}


@pytest.mark.parametrize(
    ("study", "changes", "words"),
    [
        ("foxes", point(2, 21), f"a steady state.{LATE} Foxes"),
        ("foxes", point(1.5, 10), "a steady state. Foxes and rodents coexist."),
        ("foxes", point(3.4, 10), f"a negative number of animals.{LATE}"),
        ("foxes", point(4.5, 30), f"a negative number of animals.{STOPS}"),
        ("foxes", point(0.7, 10), f"The foxes die out.{LATE}"),
        ("foxes", point(0.8, 10, initial_predator_young=0, initial_predator_adult=1e-5), UNSEEN),
        ("foxes", point(1.5, 2.9, prey_harvest=0.8), f"Both species die out.{LATE}"),
        ("pulses", {"removal": "proportion", "removal_rate": 20, "growth_rate": 0.05}, "ends with under 1 fish"),
        ("classroom", {"overlay": "bold", "predation_rate": 0.08}, "In the game with luck, the "),
    ],
)
def test_a_sentence_says_what_its_chart_does_not_show(twins, study, changes, words):
    ours, theirs = LABS[study].outcome(**changes), run_twin(twins, LABS[study], **changes)
    assert words in f"{ours.sentence} {ours.final}"
    assert words in f"{theirs['sentence']} {theirs['final']}"


def test_the_pits_shares_are_exact(lab):
    page, ours = lab("pit", "?lab=1&predation_sd=1.45"), LABS["pit"].outcome(predation_sd=1.45)
    for told, table in ((sentence(page).inner_text(), csv(page)), (ours.sentence, ours.table)):
        low = (table.query("time == 300").prey < LABS["pit"].as_json()["constants"]["low"] * 20).mean()
        shares = [float(share) for share in re.findall(r"([\d.]+)%", told)]
        assert shares[1] == pytest.approx(100 * low)
        assert sum(shares) <= 100


def test_the_pulses_first_run_follows_its_rule_and_says_so(lab, twins, monkeypatch):
    pulses, task = LABS["pulses"], LABS["pulses"].tasks[0]

    def ends_as_most_do(seed):
        both = pulses.outcome(seed=seed).series, run_twin(twins, pulses, seed=seed)["series"]
        return all((run["stochastic"][1][-1] == 0) == (run["stochastic_gone"][1][-1] > 50) for run in both)

    assert task.seed == next(filter(ends_as_most_do, range(1, 20)))
    page = lab("pulses", "", viewport=PHONE)
    press(page, "All alike")
    assert settings(page)["seed"] == task.seed
    expect(page.get_by_text(task.why_seed)).to_be_in_viewport()
    click_at(page, *middle(page.get_by_role("button", name="Run again")))
    expect(page.get_by_text(task.why_seed)).to_have_count(0)
    choose(page, "")
    assert settings(page)["seed"] == 1
    assert settings(lab("pulses", "?lab=1&task=pulses-plans&interval=9"))["seed"] == 1  # as stored links have it

    monkeypatch.setattr(pictures, "as_png", lambda figure: figure.get_supxlabel())
    caption, alt = pictures.of_task("pulses", task)
    assert caption.startswith(task.why_seed)
    assert caption.endswith("shows another run.")
    assert alt.endswith(pulses.outcome(seed=task.seed).sentence)
