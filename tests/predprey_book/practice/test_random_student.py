"""A seeded student does one random thing after another, in two tabs. A plain account of what they did is kept here,
and both tabs, the storage and the saved file are held to it. PREDPREY_STUDENT_SEED plays another series."""

import os
import random
from collections import defaultdict

from lab_page import LABS, press, settings, type_in
from playwright.sync_api import expect
from student_page import PLOT, another_tab, cell, load, record_in, run, said, saved, stored, under, without_python

LAB = LABS["pit"]
EXPERIMENT = next(task for task in LAB.tasks if task.question)
EXERCISE = next(task for task in LAB.tasks if task.id == "pit-edge")
NOISE = next(item for item in LAB.controls if item.name == "predation_sd")
BOXES = {"cell-start": "Cell 4", "pit-absorbing": "Exercise 3.5"}  # the second can use the first


class Student:
    def __init__(self, page, seed, folder):
        self.rng, self.folder = random.Random(seed), folder
        self.page, self.other = page, another_tab(page)
        self.original = {name: self.field(name).input_value() for name in BOXES}
        self.code, self.discarded, self.ran = dict(self.original), defaultdict(list), {}
        self.tries, self.guesses, self.choices, self.words = [], [], [], ""
        self.noise = self.start = (LAB.defaults() | EXERCISE.values)[NOISE.name]

    def field(self, name):
        return self.page.locator(f"#code-{name}")

    def click(self, target):
        self.rng.choice([target.click, target.dblclick])()

    def choose(self, task):
        self.page.get_by_label("Task", exact=True).select_option(task.id)

    def type_code(self, name=None):
        name = name or self.rng.choice(list(BOXES))
        self.code[name] = f"print({self.rng.randrange(1000)})\n{PLOT}"
        self.field(name).fill(self.code[name])

    def run_code(self):
        name = self.rng.choice(list(BOXES))
        if self.code[name] == self.original[name]:
            self.type_code(name)
        run(cell(self.page, name))
        self.ran[name] = {item: self.code[item] for item in ("cell-start", name)}
        self.compare()

    def reset(self):
        name = self.rng.choice(list(BOXES))
        self.click(cell(self.page, name).get_by_role("button", name="Reset", exact=True))
        self.discarded[name] += [self.code[name]] * (self.code[name] != self.original[name])
        self.code[name] = self.original[name]

    def undo(self):
        for name, queue in self.discarded.items():
            if queue:
                self.click(cell(self.page, name).get_by_role("button", name="Undo the reset"))
                queue[:0] = [self.code[name]] * (self.code[name] != self.original[name])
                self.code[name] = queue.pop()

    def answer(self):
        number = self.rng.choice(["12", "87", "99,5"])
        self.page.get_by_label("Lost in poor habitat").fill(number)
        self.page.keyboard.press(self.rng.choice(["Enter", "Tab"]))
        self.tries += [number] * (self.tries[-1:] != [number])

    def write(self):
        self.words = self.rng.choice(["", f"Since {self.rng.random()} <b>é"])
        self.page.locator("#words-pit-edge").fill(self.words)

    def predict(self):
        self.choose(EXPERIMENT)
        if self.guesses:
            press(self.page, "Predict again")
        self.guesses.append(self.rng.choice(EXPERIMENT.guesses))
        self.click(self.page.get_by_role("button", name=self.guesses[-1], exact=True))

    def move_a_slider(self):
        self.choose(EXERCISE)
        self.noise = self.rng.choice([0.5, 1, 1.5])
        type_in(self.page, NOISE.label, self.noise)

    def check_myself(self):
        place = self.rng.randrange(3)
        option = self.page.locator(".pp-self-check").first.locator("details").nth(place)
        if option.get_attribute("open") is None and self.choices[-1:] != ["abc"[place]]:
            self.choices.append("abc"[place])
        self.click(option.locator("summary"))

    def switch_tab(self):
        self.page, self.other = self.other, self.page
        self.page.bring_to_front()
        self.compare()

    def reload(self):
        self.other.reload()
        self.switch_tab()

    def come_back_after_erasure(self):
        file = saved(self.page, self.folder)
        self.other.close()
        self.page.evaluate("localStorage.clear()")
        closing, self.page = self.page, another_tab(self.page)
        closing.close()
        self.other = another_tab(self.page)
        load(self.page, file)
        expect(said(self.page)).not_to_be_empty()

    def compare_code(self, file, name):
        box, ran = cell(self.page, name), self.ran.get(name)
        expect(self.field(name)).to_have_value(self.code[name])
        expect(box.get_by_role("button", name="Undo the reset")).to_have_count(int(bool(self.discarded[name])))
        if self.code[name] == self.original[name]:
            return expect(box.locator(".pp-output")).to_be_empty()
        part = under(file, BOXES[name])
        printed = [ran[name].partition(")")[0].removeprefix("print(") + "\n"] if ran else []
        expect(box.locator(".pp-printed")).to_have_text(printed)
        expect(box.locator(".pp-output :is(img, canvas)")).to_have_count(len(printed))
        assert [item.text for item in part.select("pre")] == [self.code[name], *printed]
        assert len(part.select("img")) == len(printed)
        if ran:
            state = part.select_one(".state").text
            expect(box.locator(".pp-status")).to_have_text(state)
            assert ("out of date" in state) == any(self.code[item] != text for item, text in ran.items())

    def compare(self):
        page = self.page
        expect(page.locator("#words-pit-edge")).to_have_value(self.words)
        expect(page.get_by_label("Lost in poor habitat")).to_have_value("".join(self.tries[-1:]))
        file = saved(page, self.folder)
        assert record_in(file)["items"] == stored(page) == stored(self.other)
        for name in BOXES:
            self.compare_code(file, name)

        tried = f"{len(self.tries)} tries: {'; '.join(self.tries)}" * (len(self.tries) > 1)
        expect(page.locator("#pit-absorbing .pp-tries").last).to_have_text(tried)
        mark, line = page.locator("#pit-absorbing output").last, under(file, "Exercise 3.5").select("li")[-1].text
        expect(mark).to_contain_text("" if not self.tries else "✓" if self.tries[-1] == "87" else "✗")
        assert mark.text_content() in line
        assert tried in line
        assert "".join(item.text for item in under(file, "Exercise 3.1").select(".typed")) == self.words

        chosen = (
            page.locator(".pp-choices").first.text_content(),
            under(file, "Check yourself").select(".typed")[0].text,
        )
        assert [[piece[0] for piece in text.split("(")[1:]] for text in chosen] == [self.choices] * 2
        assert under(file, EXPERIMENT.number).select(".typed")[0].text == ("\nand later: ".join(self.guesses) or "none")
        self.choose(EXPERIMENT)
        predicted = f"You predicted: {', and then: '.join(self.guesses)}." if self.guesses else "Predict."
        expect(page.locator(".pp-card")).to_contain_text(predicted)
        self.choose(EXERCISE)
        assert settings(page)[NOISE.name] == self.noise
        assert (f"{NOISE.label}: {self.noise:g}." in under(file, "Exercise 3.1").text) == (self.noise != self.start)


def test_the_page_the_storage_and_the_file_agree(chapter, tmp_path):
    student = Student(without_python(chapter("pit")), int(os.environ.get("PREDPREY_STUDENT_SEED", "1")), tmp_path)
    often = ["type_code", "run_code", "reset", "undo", "answer", "write", "predict", "move_a_slider"]
    actions = [*often, "check_myself", "switch_tab"] * 3 + ["reload", "come_back_after_erasure"]
    student.rng.shuffle(actions)
    for action in [*actions, "switch_tab", "reload"]:
        print(action)
        getattr(student, action)()
