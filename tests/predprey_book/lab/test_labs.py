"""The frame that the labs share, from file:// with the network blocked."""

import html
import itertools
import re
import shutil

import pytest
from lab_page import (
    DRAWN,
    IN_VIEW,
    LABS,
    LAPTOP,
    PHONE,
    barriers,
    choose,
    csv,
    pixels,
    plotted,
    press,
    sentence,
    settings,
    slide,
    type_in,
    unfold,
    whole_csv,
)
from playwright.sync_api import expect

# A chapter gives a lab less room than its own file does, so there one lab stands for all.
PLACES = [*((study, "book") for study in LABS), ("pulses", "labs")]
FOCUS_AND_SCROLL_AWAY = """(input) => {
    input.scrollIntoView({block: "center", behavior: "instant"});
    input.focus();
    scrollBy({top: 200, behavior: "instant"});
}"""
ALL_IN_VIEW = f"(selectors) => selectors.map((each) => document.querySelector(each)).every({IN_VIEW})"


@pytest.mark.parametrize("size", [LAPTOP, PHONE], ids=["laptop", "phone"])
@pytest.mark.parametrize(("study", "where"), PLACES)
def test_whichever_control_is_in_use_its_chart_is_in_view(lab, study, where, size):
    page = lab(study, where=where, viewport=size)
    shown = page.locator(".pp-control:visible [id]").evaluate_all("(all) => all.map((input) => input.id)")
    assert shown == [f"lab-{study}-{name}" for name in LABS[study].main]
    unfold(page)
    before, chart = settings(page), ".pp-chosen .pp-plot"
    for control in sorted(LABS[study].all_controls(), key=lambda item: item.name == "pelts"):  # it disables others
        field = f"#lab-{study}-{control.name}"
        page.eval_on_selector(field, FOCUS_AND_SCROLL_AWAY)
        for key in ("7", "Enter") if control.name == "seed" else ("ArrowDown", "ArrowUp"):
            page.keyboard.press(key)
            if settings(page)[control.name] != before[control.name]:
                break
        else:
            pytest.fail(f"no key moves {control.name}")
        page.wait_for_function(ALL_IN_VIEW, arg=[field, chart, ".pp-told"])  # the theme folds its contents away first
        box = page.eval_on_selector(chart, "(plot) => plot.getBoundingClientRect().toJSON()")
        assert box["width"] >= 340
        assert box["height"] >= (240 if size is LAPTOP else 165), control.name
    assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]
    letters = page.eval_on_selector(chart, "(plot) => parseFloat(getComputedStyle(plot).fontSize)")
    assert letters >= (15 if size is LAPTOP else 14)


# A laptop at 250% and at 400%, phones on their side, and the sizes at which the lab is only just one screen.
CRAMPED = [(546, 260), (600, 325), (667, 300), (341, 192), (320, 256), (844, 390), (320, 720), (380, 650), (700, 500)]
PLOT_HEIGHTS = f"""async () => {{
    const shown = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
    const [tabs, heights] = [shown(".pp-tabs button"), []];
    for (const tab of tabs.length ? tabs : [null]) {{
        tab?.click();
        await {DRAWN};
        heights.push(...shown(".pp-lab :is(.u-over, .pp-scene canvas)").map((it) => it.getBoundingClientRect().height));
    }}
    return heights;
}}"""


@pytest.mark.parametrize(("study", "where"), PLACES)
def test_in_a_cramped_window_a_plot_keeps_its_height(lab, study, where):
    page = lab(study, where=where)
    for width, height in CRAMPED:
        page.set_viewport_size({"width": width, "height": height})
        assert min(page.evaluate(PLOT_HEIGHTS)) >= 100, (width, height)
        page.locator(".pp-side button", has_text="Copy link").click(trial=True)
        assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.book
def test_in_a_chapter_nothing_runs_off_the_screen_or_covers_the_lab(lab):
    page = lab("pit", where="book")
    for width in (1920, 1200, 1199, 1024, 844, 390):
        page.set_viewport_size({"width": width, "height": 664})
        page.get_by_role("link", name="Open “The edge of the pit”").click()
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        expect(page.locator("#pst-back-to-top")).to_be_hidden()


def test_on_a_phone_a_control_brings_up_a_chart_that_heeds_it(lab):
    page = lab("pit", viewport=PHONE, has_touch=True)
    press(page, "Growth curve")
    page.get_by_role("slider", name="Noise in predation").tap(position={"x": 40, "y": 12})
    assert settings(page)["predation_sd"] < 1
    expect(page.locator(".pp-curve")).to_be_visible()
    slide(page, "Years of wolf control", 20)
    expect(page.locator(".pp-time")).to_be_visible()


def test_a_finger_moves_a_slider_sideways_but_scrolls_past_it_upwards(lab):
    page = lab("classroom", viewport=PHONE, has_touch=True, is_mobile=True)
    screen, slider = page.context.new_cdp_session(page), page.get_by_role("slider", name="rabbit breeds")

    def swipe(right, down):
        box = slider.bounding_box()
        x, y = box["x"] + 0.8 * box["width"], box["y"] + box["height"] / 2
        for step in range(10):
            finger = [{"x": x + right * step, "y": y + down * step}]
            screen.send(
                "Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": finger}
            )
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe(-5, 0)
    page.wait_for_url("**lab=1*")
    moved, address = settings(page), page.url
    assert 0.5 < moved["prey_birth_rate"] < 0.75
    swipe(0, -6)
    page.wait_for_function("document.querySelector('.pp-side').scrollTop > 0")
    expect(slider).to_have_value(str(moved["prey_birth_rate"]))
    assert (settings(page), page.url) == (moved, address)


@pytest.mark.parametrize("study", LABS)
def test_the_site_has_each_labs_file_and_links_to_it(site, study):
    assert (site / "labs" / f"{study}.html").stat().st_size < 500_000
    chapter = (site / "book" / f"{study}.html").read_text("utf-8")
    assert re.search(rf'href="../labs/{study}.html"[^>]*>Open the lab by itself', chapter)


def test_a_labs_file_works_alone_and_in_a_frame(lab, visit, site, tmp_path):
    study = "foxes"  # whose map must do without all that a sandbox forbids
    file = shutil.copy(site / "labs" / f"{study}.html", tmp_path)
    page = visit((tmp_path / file).as_uri(), viewport=LAPTOP)
    assert page.locator(".pp-lab").bounding_box() == {"x": 0, "y": 0, **LAPTOP}
    assert page.evaluate("document.documentElement.scrollHeight") == LAPTOP["height"]

    code = lab(study, where="book").locator(".pp-offer textarea").input_value()
    (tmp_path / "course.html").write_text(code + code.replace("<iframe", '<iframe sandbox="allow-scripts"'))
    course = visit((tmp_path / "course.html").as_uri())
    assert len(course.frames) == 3
    for frame in (page.main_frame, *course.frames[1:]):
        choose(frame, "")
        before = pixels(frame), frame.locator(".pp-told").inner_text()
        frame.locator(".pp-control [type=range]").first.press("End")
        assert pixels(frame) != before[0]
        assert frame.locator(".pp-told").inner_text() != before[1]
        press(frame, "Back")
        assert frame.locator(".pp-told").inner_text() == before[1]


def test_a_frame_that_blocks_downloads_offers_their_text(lab, visit, lab_files, tmp_path):
    text, file = whole_csv(lab("classroom")), lab_files / "classroom.html"
    frames = (f'src="{file.as_uri()}"', f'srcdoc="{html.escape(file.read_text("utf-8"))}"')
    course = "".join(f'<iframe sandbox="allow-scripts" width="900" height="640" {item}></iframe>' for item in frames)
    (tmp_path / "course.html").write_text(f'<meta charset="utf-8">{course}', "utf-8")
    page = visit((tmp_path / "course.html").as_uri(), strict=False, reduced_motion="reduce")
    for frame, start in zip(page.frames[1:], (file.as_uri(), ""), strict=True):
        press(frame, "Skip the prediction")
        press(frame, "Download CSV")
        assert frame.get_by_label("Text to copy").input_value() == text
        press(frame, "Close")
        press(frame, "Copy link")
        assert frame.get_by_label("Text to copy").input_value().startswith(f"{start}?lab=1&task=classroom-peaks&")


@pytest.mark.parametrize(("study", "theme"), list(zip(LABS, itertools.cycle(["light", "dark"]))))
def test_accessibility(lab, study, theme):
    size = LAPTOP if theme == "light" else PHONE
    page = lab(study, f"?lab=1&task={LABS[study].tasks[0].id}", viewport=size, color_scheme=theme)
    assert barriers(page) == []
    page.locator(".pp-guesses button").first.click()
    press(page, "Keep this run")
    unfold(page)
    page.locator(".pp-chosen .pp-plot").press("ArrowRight")
    assert barriers(page) == []


@pytest.mark.parametrize("where", ["book", "labs"])
def test_charts_follow_the_theme(lab, where):
    page = lab("pit", where=where)
    light = pixels(page)
    page.emulate_media(color_scheme="dark")
    page.wait_for_function("(light) => document.querySelector('canvas').toDataURL() !== light", arg=light[0])


def test_play_pause_step_and_scrub(lab):
    page = lab("classroom", reduced_motion="no-preference")
    clock, whole = page.get_by_role("slider", name="Time shown"), pixels(page, ".pp-time")
    press(page, "Play")
    page.wait_for_function("document.querySelector('.pp-player input').value > 1")
    press(page, "Pause")
    paused = int(clock.input_value())
    assert pixels(page, ".pp-time") != whole
    assert int(clock.input_value()) == paused < int(clock.get_attribute("max"))
    expect(sentence(page)).to_be_hidden()
    press(page, "Step")
    assert int(clock.input_value()) == paused + 1
    clock.fill("50")
    expect(page.locator(".pp-clock")).to_contain_text(" 50")
    clock.press("End")
    expect(sentence(page)).to_be_visible()
    assert pixels(page, ".pp-time") == whole


def test_reading_a_value_by_keyboard_tap_and_hover(lab):
    def read():
        return [0, *map(int, re.findall(r"\d+", page.locator(".pp-time .pp-reading").inner_text()))]

    page = lab("classroom", viewport=PHONE, has_touch=True)
    rows, area = csv(page).to_numpy().tolist(), page.locator(".pp-time .u-over")
    for point in (area.tap, area.hover):
        for key in ("Escape", "ArrowRight", "ArrowUp", "ArrowUp", "ArrowLeft"):
            page.locator(".pp-time .pp-plot").press(key)
        assert read() == rows[19]
        point()
        assert read() == rows[52]  # the axis runs to 104


@pytest.mark.book
def test_every_kind_of_chart_reads_by_keyboard(lab):
    def read(page, kind):
        for _ in range(2):
            page.locator(f".pp-{kind} .pp-plot").press("ArrowRight")
        return page.locator(f".pp-{kind} .pp-reading").inner_text()

    page = lab("classroom", where="book")  # where the arrow keys would otherwise turn the page
    assert read(page, "points").endswith(f"Rabbits {plotted(page, 'rabbits')[1]}\nFoxes {plotted(page, 'foxes')[1]}")
    page = lab("pit")
    assert float(read(page, "curve").split()[-1]) == pytest.approx(plotted(page, "averaged")[3], abs=1e-4)


def test_a_typed_value_is_exact_or_refused(lab):
    page = lab("pulses")
    type_in(page, "Mean time between pulses", "7,25")
    assert settings(page)["interval"] == 7.25
    assert page.get_by_role("slider", name="Mean time between pulses").input_value() in ("7.2", "7.3")
    for bad in ("31", "", "1,2,3", "<b>"):
        type_in(page, "Mean time between pulses", bad)
        expect(page.locator(".pp-note")).to_contain_text("must be a number from 0.5 to 30")
        assert settings(page)["interval"] == 7.25


def test_a_kept_run_shares_the_axes(lab):
    def read():
        page.locator(".pp-time .pp-plot").press("ArrowRight")
        return page.locator(".pp-time .pp-reading").inner_text()

    def width_of_axis():
        page.locator(".pp-time .u-over").hover()
        return 2 * int(page.locator(".pp-time .pp-reading").inner_text().split()[1])

    page = lab("classroom", "?lab=1&prey_init=120&generations=200")
    press(page, "Keep this run")
    press(page, "Reset")
    both = pixels(page, ".pp-time")
    expect(page.locator(".pp-kept")).to_contain_text("#1: Rabbits at the start = 120, Generations = 200.")
    assert read() == "Generation 0\nrabbits: 50\nfoxes: 10\n#1 – rabbits: 120, foxes: 10"
    assert width_of_axis() == 200
    press(page, "Remove run #1")
    assert width_of_axis() == 104
    assert pixels(page, ".pp-time") != both
    for _ in range(5):
        press(page, "Keep this run")
    expect(page.get_by_role("button", name="Keep this run")).to_be_disabled()
    choose(page, "classroom-lag")
    assert page.locator(".pp-kept li").count() == 0
    press(page, "Back")
    assert page.locator(".pp-kept li").count() == 5


@pytest.mark.parametrize(("where", "whose"), [("labs", "lab"), ("labs", "browser"), ("book", "browser")])
def test_back_undoes_a_change(lab, where, whose):
    page = lab("pit", where=where)
    states = [settings(page)]
    slider = page.get_by_role("slider", name="Noise in predation")
    slider.hover()
    page.mouse.down()
    page.mouse.move(slider.bounding_box()["x"], slider.bounding_box()["y"], steps=5)  # one drag is one change
    page.mouse.up()
    for act in (lambda: press(page, "Run again"), lambda: choose(page, "pit-duration")):
        states.append(settings(page))
        act()
    for state in reversed(states):
        assert settings(page) != state
        press(page, "Back") if whose == "lab" else page.go_back()
        expect(slider).to_have_value(f"{state['predation_sd']:g}")
        assert settings(page) == state
    expect(page.get_by_role("button", name="Back", exact=True)).to_be_disabled()


def test_back_keeps_the_focus_when_it_has_no_more_to_undo(lab):
    page = lab("pit")
    first, back = settings(page), page.get_by_role("button", name="Back", exact=True)
    slide(page, "Noise in predation", 1)
    back.press("Enter")
    expect(back).to_be_disabled()
    page.evaluate(DRAWN)  # the browser takes a frame to drop the focus
    expect(back).to_be_focused()
    page.keyboard.press("Enter")
    assert settings(page) == first


def test_two_quick_presses_of_back_undo_two_changes(lab):
    page = lab("pit")
    first = settings(page)
    slide(page, "Noise in predation", 1)
    slide(page, "Carrying capacity", 9)
    page.get_by_role("button", name="Back", exact=True).evaluate("""(back) => new Promise((arrived) => {
        addEventListener("popstate", arrived);
        back.click();
        back.click();
    })""")
    assert settings(page) == first
    assert "predation_sd=1.75&capacity=20" in page.evaluate("location.search")


@pytest.mark.book
def test_the_two_backs_and_the_way_back_to_the_chapter_agree(lab):
    page = lab("pit", where="book")
    page.get_by_role("link", name="Open “How long must control last?”").click()
    years = page.get_by_role("textbox", name="Years of wolf control")
    for label, value in (("Years of wolf control", 5), ("Carrying capacity", 9), ("Years of wolf control", 10)):
        type_in(page, label, value)
    press(page, "Return to your place in the chapter")
    page.go_back()
    expect(years).to_be_in_viewport()
    assert (settings(page)["control_years"], settings(page)["capacity"]) == (10, 9)
    press(page, "Back")
    page.wait_for_url("**control_years=5*")
    page.go_back()
    page.wait_for_url("**capacity=20*")
    assert (settings(page)["control_years"], settings(page)["capacity"]) == (5, 20)


@pytest.mark.book
def test_a_link_gives_the_same_run(lab):
    page = lab("pulses", where="book")  # whose twin keeps its random numbers from one run to the next
    before = pixels(page)
    page.locator(".pp-control [type=range]").first.press("ArrowRight")
    page.wait_for_url("**lab=1*")
    assert pixels(page) != before
    table = csv(page)
    assert list(table) == list(LABS["pulses"].outcome().table)
    for address in (page.url.replace("/book/", "/labs/"), page.url):
        page.evaluate("localStorage.clear()")  # or the student's work would give the settings
        page.goto(address)
        assert csv(page).equals(table)


def test_a_bad_value_in_a_link(lab):
    markup = "%3Cimg%20src%3Dx%20onerror%3Dalert(1)%3E"
    page = lab("classroom", f"?lab=1&prey_init={markup}&pred_init=12&update=constructor&task={markup}&<b>=1")
    notice = page.locator(".pp-notice").inner_text()
    for words in ("The default, 50, is used", "The default, simultaneous, is used", "no setting “<b>”", "has no task"):
        assert words in notice
    assert page.locator(".pp-notice *").count() == 0
    assert (plotted(page, "rabbits")[0], plotted(page, "foxes")[0]) == (50, 12)

    read = "(root, query) => predprey.link.read(JSON.parse(root.dataset.lab), query)"
    for value in ("NaN", "", "-1", "1e99", "2.5", "0x10"):
        found = page.eval_on_selector(".pp-lab", read, f"?lab=1&prey_init={value}&task=")
        (problem,) = found["problems"]
        assert (found["state"]["settings"]["prey_init"], problem.endswith("The default, 50, is used.")) == (50, True)


@pytest.mark.parametrize("where", ["book", "labs"])
def test_a_format_1_link_still_gives_its_run(lab, where):
    query = "?lab=1&prey_birth_rate=0.4&update=sequential&generations=20&seed_mode=fixed&seed=77#lab"
    page = lab("classroom", query, where)
    assert plotted(page, "rabbits")[:21:5] == [50, 71, 76, 41, 16]  # as first released: stored links must not drift


@pytest.mark.book
def test_without_javascript_a_lab_says_what_it_needs(lab):
    page = lab("pit", where="book", java_script_enabled=False, strict=False)
    assert "needs JavaScript" in page.locator(".pp-lab").inner_text()
