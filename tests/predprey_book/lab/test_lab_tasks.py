"""The labs' tasks: how they are reached, and that each shows what it says."""

import re
import unicodedata

import numpy as np
import pytest
from bs4 import BeautifulSoup
from lab_page import (
    LABS,
    choose,
    click_map,
    csv,
    finished_map,
    pixels,
    plotted,
    press,
    sentence,
    settings,
    slide,
    type_in,
    unfold,
)
from playwright.sync_api import expect
from support import ROOT

from predprey.classroom import pelts


def set_tasks(study):
    """The experiments and the exercises."""
    return [task for task in LABS[study].tasks if task.text]


def words(text):
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text.replace(r"\lambda", "λ")))


def read(file):
    return BeautifulSoup(file.read_bytes(), "html.parser", from_encoding="utf-8")


@pytest.mark.parametrize("study", LABS)
def test_the_lab_and_the_chapter_set_the_same_tasks(site, study):
    text = (ROOT / "book" / f"{study}.md").read_text(encoding="utf-8")
    exercises = re.findall(r"(?s):::\{exercise\} Lab ★+ (.*?)\n:label: (\S+)\n(.*?):::", text)
    ours = [(task.title, task.id, words(task.text)) for task in set_tasks(study) if not task.question]
    assert [(title, label, words(body)) for title, label, body in exercises] == ours
    experiments = re.findall(r"(?s)\((\S+)\)=\n\*\*(?:Predict|Experiment \d)\.\*\*(.*?)\n\n", text)
    ours = [(task.id, words(task.question)) for task in set_tasks(study) if task.question]
    assert [(label, words(body)) for label, body in experiments] == ours
    page = read(site / "book" / f"{study}.html")
    for task in (task for task in set_tasks(study) if not task.question):
        assert page.find(id=task.id).find(class_="caption-number").text.strip() == task.number


@pytest.mark.parametrize("study", LABS)
def test_a_labs_file_holds_no_solution(site, study):
    file = words((site / "labs" / f"{study}.html").read_text(encoding="utf-8"))
    solutions = read(site / "book" / f"{study}.html").select(".solution section p")
    sentences = [words(piece) for item in solutions for piece in item.text.split(". ") if len(piece) > 30]
    assert len(sentences) > 10
    assert [piece for piece in sentences if piece in file] == []


@pytest.mark.parametrize("study", LABS)
def test_a_worksheet_links_to_each_task(site, study):
    links = [item["href"] for item in read(site / "book" / "teaching" / f"{study}-worksheet.html").select("a.pp-task")]
    wanted = [f"../../labs/{study}.html?lab=1&task={task.id}" for task in set_tasks(study)]
    assert sorted(links) == sorted(wanted)  # they are in the lesson's order


# For each task, the settings that its link asks for, and those that the menu gives after every control was moved.
BY_LINK_AND_MENU = """(root) => {
    const lab = JSON.parse(root.dataset.lab), menu = root.querySelector(".pp-bar select");
    const change = (input, values) => Object.assign(input, values).dispatchEvent(new Event("change"));
    return lab.tasks.map(({id}) => {
        for (const input of root.querySelectorAll(".pp-control :is([type=range], select)"))
            change(input, input.options ? {selectedIndex: input.length - 1} : {value: input.min});
        change(menu, {value: id});
        return [predprey.link.read(lab, `?lab=1&task=${id}`).state.settings, root.outcome.settings];
    });
}"""


@pytest.mark.parametrize("study", LABS)
def test_a_task_sets_every_control_however_it_is_reached(lab, site, study):
    page = lab(study, where="book")
    for task in set_tasks(study):
        link = page.locator("a.pp-task", has_text=f"Open “{task.title}” in the lab")
        link.click()
        assert settings(page) == LABS[study].defaults() | task.start()
        expect(page.locator(".pp-card")).to_be_in_viewport()
        expect(page.locator(".pp-card")).to_contain_text((task.question or task.text).replace("**", ""))
    press(page, "Return to your place in the chapter")
    expect(link).to_be_in_viewport()

    page.goto(f"{site.as_uri()}/labs/{study}.html?lab=1&task={task.id}")
    assert settings(page) == LABS[study].defaults() | task.start()
    wanted = [[LABS[study].defaults() | task.start()] * 2 for task in LABS[study].tasks]
    assert page.eval_on_selector(".pp-lab", BY_LINK_AND_MENU) == wanted


def test_an_experiment_asks_then_runs_then_explains(lab):
    page = lab("classroom", "?lab=1&task=classroom-hunters", reduced_motion="no-preference")
    explain = page.get_by_text("Explain what happened")
    assert page.locator("canvas:visible, .pp-told:visible").count() == explain.count() == 0
    press(page, "Good for them")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(explain).to_be_hidden()
    clock = page.get_by_role("slider", name="Time shown")
    clock.fill(str(int(clock.get_attribute("max")) - 2))
    expect(explain).to_be_hidden()
    press(page, "Play")
    explain.click()  # once the run has played to its end
    expect(page.locator(".pp-card")).to_contain_text("You predicted: Good for them.")
    expect(page.get_by_text("It is a disaster")).to_be_visible()


SHOWN = "canvas:visible, .pp-told:visible"


@pytest.mark.parametrize("study", LABS)
def test_a_lab_opens_on_no_experiments_run(lab, study):
    page = lab(study, "")
    runs = [LABS[study].defaults() | task.start() for task in LABS[study].tasks if task.question]
    assert (page.locator(SHOWN).count() == 0) == (settings(page) in runs)
    assert settings(page) | {"seed": 0} == LABS[study].defaults() | {"seed": 0}


def test_a_prediction_can_be_skipped_but_a_reload_does_not_skip_it(lab):
    page = lab("pit", "", reduced_motion="no-preference")
    press(page, "Skip the prediction")
    assert sentence(page).is_visible()
    expect(page.locator(".pp-card")).not_to_contain_text("You predicted")
    page.get_by_label("Task", exact=True).select_option("pit-habitat")
    page.reload()
    expect(page.locator(".pp-card")).to_contain_text("Predict. Keep the deadly winters")
    assert page.locator(SHOWN).count() == 0


def test_a_link_that_names_its_settings_opens_on_its_run(lab):
    page = lab("pit", "?lab=1&task=pit-noise&predation_sd=1.75&seed=1")
    assert sentence(page).is_visible()
    page.goto(f"{page.url.partition('?')[0]}?capacity=20")
    assert sentence(page).is_visible()


def test_with_reduced_motion_nothing_plays_unasked(lab):
    page = lab("classroom")
    choose(page, "classroom-luck")
    page.get_by_label("Luck on").select_option("fixed")
    press(page, "Run again")
    assert page.get_by_role("button", name="Play").is_visible()
    assert page.get_by_text("Explain what happened").is_visible()


def share(page, pattern):
    return float(re.search(pattern, sentence(page).inner_text())[1])


def test_classroom(lab):
    page = lab("classroom")
    first = plotted(page, "rabbits")[:-1]
    slide(page, "Foxes at the start", 0)
    expect(sentence(page)).to_contain_text("ran away")
    choose(page, "classroom-hunters")
    page.get_by_label("Runs", exact=True).select_option("many")
    assert share(page, r"Rabbits went first in (\d+)") > 20
    choose(page, "classroom-boom")
    assert max(plotted(page, "rabbits")[:50]) > 500 > 3 * max(plotted(page, "rabbits")[150:201])
    page.get_by_label("Order of events").select_option("sequential")
    expect(sentence(page)).to_contain_text("The rabbits died out")
    choose(page, "classroom-luck")
    page.get_by_label("Luck on").select_option("fixed")
    press(page, "Run again")
    assert plotted(page, "rabbits")[:-1] == first
    press(page, "Reset")
    press(page, "Run again")
    assert plotted(page, "rabbits")[:-1] != first


def test_curves_without_luck_differ_by_species_in_colour_and_in_dash(lab):
    page = lab("classroom", "?lab=1&overlay=shown")
    swatches = page.locator(".pp-time .pp-swatch").evaluate_all("(all) => all.map((s) => [s.style.color, s.className])")
    (rabbits, foxes, mean_rabbits, mean_foxes), dashes = zip(*swatches, strict=True)
    assert rabbits == mean_rabbits != foxes == mean_foxes
    assert len(set(dashes)) == 4


def test_the_meadow_draws_the_runs_own_animals(lab):
    page = lab("classroom")
    expect(page.locator(".pp-scene")).to_contain_text("Places mean nothing in this model")
    page.evaluate("""() => {
        const ctx = document.querySelector(".pp-scene canvas").getContext("2d");
        ctx.clearRect = () => window.drawn = new Map();
        ctx.drawImage = (animal) => drawn.set(animal, 1 + (drawn.get(animal) ?? 0));
    }""")
    run = csv(page)
    for generation in (0, 13, 60):
        slide(page, "Time shown", generation)
        assert page.evaluate("[...drawn.values()]") == run.loc[generation, ["prey", "predators"]].tolist()
    slide(page, "Foxes at the start", 0)
    expect(page.locator(".pp-scene")).to_contain_text("1 drawn for 1,000,000")
    assert page.evaluate("[...drawn.values()]") == [np.ceil(csv(page).prey.iloc[-1] / 1e6)]


def test_matching_the_lynx_scores_as_the_chapter_does(lab):
    page = lab("classroom", "?lab=1&task=classroom-match")
    assert plotted(page, "real_lynx") == pelts.PELTS.lynx.tolist()
    assert share(page, r"Your miss is (\d+)") >= 2
    unfold(page)
    best = pelts.fit(pelts.MONTHLY)
    labels = ("rabbit breeds", "Hunting skill", "feeds a new cub", "fox dies", "Rabbits at the", "Foxes at the")
    values = [round(value, digits) for value, digits in zip(best.values, (3, 4, 2, 3, None, None), strict=True)]
    for label, value in zip(labels, values, strict=True):
        slide(page, label, value)  # the sliders are fine enough to reach it
    miss = pelts.miss(pelts.PELTS.to_numpy(), pelts.course(np.array(values), pelts.MONTHLY))
    assert miss < 1.4
    expect(sentence(page)).to_contain_text(f"Your miss is {miss:.2f}. A flat line has {pelts.constant().miss():.2f}")


def test_pulses(lab):
    page = lab("pulses")
    choose(page, "pulses-plans")
    assert share(page, r"([\d.]+)% of runs") > 40
    ends = csv(page).groupby("timing").population.last()
    plans, cleared, _, last = (row.split("\t")[1:] for row in page.locator(".pp-summary tr").all_inner_texts())
    assert list(zip(plans, last, strict=True)) == [(timing.capitalize(), f"{end:.0f}") for timing, end in ends.items()]
    assert cleared == ["0%", "0%", f"{share(page, '([0-9.]+)% of runs'):g}%"]
    choose(page, "pulses-scarce")
    assert share(page, r"([\d.]+)% of runs") == 0
    choose(page, "pulses-schedule")
    slide(page, "Mean time between pulses", 22.5)
    expect(sentence(page)).to_contain_text("Your cyclic plan clears the reef in 0% of runs")
    slide(page, "Mean time between pulses", 24)
    assert plotted(page, "cyclic_gone")[23:25] == [0, 100]
    slide(page, "Growth rate", 0.21)
    choose(page, "pulses-fishery")  # which must not inherit the slow growth
    slide(page, "Mean time between pulses", 4.8)
    assert 2 <= share(page, r"stochastic plan clears the reef in ([\d.]+)%") <= 8


def test_pit(lab):
    page = lab("pit")
    choose(page, "pit-noise")
    assert min(share(page, r"([\d.]+)% of"), share(page, r"([\d.]+)% are low")) > 15
    assert min(plotted(page, "averaged")[:90]) < 0
    type_in(page, "Noise in predation", 0.5)
    assert min(plotted(page, "averaged")[:90]) > 0
    expect(sentence(page)).to_contain_text(" and 0% are low")
    choose(page, "pit-habitat")
    assert share(page, r"([\d.]+)% are low") > 75
    assert max(plotted(page, "averaged")[70:]) < 0
    choose(page, "pit-control-poor")
    mean = plotted(page, "mean")
    assert mean[70] > 3 * max(mean[50], mean[300])


def test_foxes(lab):
    page = lab("foxes")
    finished_map(page)  # or a click could land in a coarse cell
    click_map(page, 1.5 / 5, 2 / 40)
    assert settings(page)["predator_fecundity"] == pytest.approx(1.5, abs=0.051)
    expect(sentence(page)).to_contain_text("The run settles to a cycle of 2 years")
    for key in ("Shift+ArrowUp",) * 2 + ("Enter",):
        page.locator(".pp-map .pp-plot").press(key)
    expect(sentence(page)).to_have_text("The run settles to a steady state. Foxes and rodents coexist.")
    choose(page, "foxes-starts")
    expect(sentence(page)).to_have_text("The run settles to a steady state. Foxes and rodents coexist.")
    click_map(page, 0.2, 0.2)
    expect(sentence(page)).to_have_text("The run settles to a cycle of 3 years. The foxes die out.")
    choose(page, "foxes-heavy")
    for harvest, mode in (
        (0.6, "The run settles to a steady state"),
        (0, "The run settles to a cycle of 2 years"),
        (0.7, "The run is quasiperiodic"),
    ):
        slide(page, "Share of rodents", harvest)
        expect(sentence(page)).to_contain_text(mode)


def test_the_dangerous_basin_shrinks_as_rodents_are_harvested(lab):
    page = lab("foxes", "?lab=1&task=foxes-basin")
    press(page, "Skip the prediction")
    shares, pictures = [], set()
    for harvest in (0, 0.04, 0.08, 0.1):
        slide(page, "Share of rodents", harvest)
        shares.append((finished_map(page) % 2).mean())
        pictures |= {*pixels(page, ".pp-map")}
        assert (f"foxes gone {shares[-1]:.0%}" in page.locator(".pp-map .pp-legend").inner_text()) == (shares[-1] > 0)
    assert shares[0] > shares[1] > shares[2] > shares[3] == 0
    assert len(pictures) == 4


def test_the_map_comes_coarse_and_then_finer_and_lets_the_controls_work(lab):
    page = lab("foxes")
    page.wait_for_function("document.querySelector('.pp-map').grid")
    watch = """async () => {
        const map = document.querySelector(".pp-map"), sliders = document.querySelectorAll(".pp-control [type=range]");
        const move = (slider, value) => Object.assign(slider, {value}).dispatchEvent(new Event("input"));
        const [old, sizes, said] = [map.grid, new Set(), new Set()];
        move(sliders[2], 0.1);
        for (let turn = 0; map.ariaBusy === "true"; turn++) {
            move(sliders[0], turn % 2 ? 0.5 : 1.5);  // this one only moves the dot
            said.add(document.querySelector(".pp-outcome").textContent);
            await new Promise((resume) => setTimeout(resume));
            if (map.grid !== old) sizes.add(map.grid.cells);
        }
        return [[...sizes], said.size];
    }"""
    assert page.evaluate(watch) == [[20, 50, 100], 2]
