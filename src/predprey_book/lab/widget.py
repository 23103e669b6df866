"""A lab in Jupyter: ipywidgets drive the Python model, and the site's own charts draw its numbers."""

import secrets
import time
from collections.abc import Callable
from dataclasses import replace
from html import escape
from typing import Any

import anywidget
import ipywidgets as widgets
import numpy as np
import traitlets

from predprey.common.validation import InputError
from predprey_book.lab import markup
from predprey_book.lab.declaration import MAX_SEED, SEED_MODE, Choice, Lab, Slider, Task

_ONE_GESTURE = 0.7  # seconds; moves of one control that follow sooner are undone together
_FREE_PLAY = Task("", "Free play", {})


class _View(anywidget.AnyWidget):
    """Its other half is notebook.js."""

    _esm = traitlets.Unicode().tag(sync=True)
    _css = markup.style()
    lab = traitlets.Dict().tag(sync=True)
    run = traitlets.Dict().tag(sync=True)


class LabWidget(widgets.VBox):
    """`inputs` holds the controls by name, `menu` the tasks, `buttons` the rest, and `outcome` the latest run."""

    def __init__(self, lab: Lab) -> None:
        self.lab = lab
        self.inputs = {item.name: self._input(item) for item in lab.all_controls()}
        self._tasks = {task.id: task for task in (_FREE_PLAY, *lab.tasks)}
        titles = [(f"{task.number}: {task.title}".removeprefix(": "), task.id) for task in self._tasks.values()]
        self.menu = widgets.Dropdown(options=titles, value=lab.opening(), description="Task")
        self.menu.style.description_width = "initial"
        actions: dict[str, Callable[[], None]] = {} if lab.seed is None else {"Run again": self._run_again}
        actions |= {"Back": self._back, "Reset": self._reset, "Download CSV": self._download}
        self.buttons = {label: _button(label, action) for label, action in actions.items()}
        self._view = _View(_esm=markup.script([lab.study], "notebook"), lab=lab.as_json())
        self._view.layout = {"flex": "3 1 24em", "min_width": "0"}
        self._notice, self._main, self._rest = widgets.HTML(), widgets.VBox(), widgets.VBox()
        self._trail: list[tuple[str, dict[str, Any]]] = []  # each task and its settings, ending with those shown
        self._last_move, self._choices, self._setting_several = ("", 0.0), 0, False

        self._view.on_msg(self._answer)
        self.menu.observe(self._choose, "value")
        # Not an Accordion, which Colab cannot draw beside an anywidget.
        more = widgets.Checkbox(description="More controls", indent=False, layout={"width": "auto"})
        traitlets.dlink((more, "value"), (self._rest.layout, "display"), lambda shown: "flex" if shown else "none")
        fold = widgets.VBox([more, self._rest], layout={"flex": "none"})
        side = widgets.VBox([self._main, fold], layout={"flex": "1 1 19em", "max_height": "34em", "min_width": "0"})
        self._main.layout.flex = "none"
        wrapping = {"flex_flow": "row wrap"}
        rows = [widgets.HBox(row, layout=wrapping) for row in ([self.menu, *self.buttons.values()], [side, self._view])]
        super().__init__([*rows, self._notice])  # last, where it moves no control
        self.add_class("pp-widgets")
        self._reset()

    def _input(self, item: Slider | Choice) -> Any:
        widget = _widget(item)
        widget.observe(lambda _: self._update(item.name), "value")
        return widget

    def _settings(self) -> dict[str, Any]:
        """A slider in a browser can send 0.03 back as 0.030000000000000006."""
        values = {name: item.value for name, item in self.inputs.items()}
        return {name: round(value, 12) if isinstance(value, float) else value for name, value in values.items()}

    def _set(self, task_id: str, changes: dict[str, Any], moved: str = "") -> None:
        """Move several controls, and run once."""
        task, settings = self._tasks[task_id], self._settings() | changes
        self._setting_several = True
        self.menu.value = task_id
        for item in self.lab.all_controls():
            if isinstance(item, Slider):
                old = self.inputs[item.name]
                low, high, step = task.ranges.get(item.name, (item.low, item.high, item.step))
                # A browser answers a new range by sending back the old value, clamped. So the slider is replaced.
                if (old.min, old.max, old.step) != (low, high, step):
                    self.inputs[item.name] = self._input(replace(item, low=low, high=high, step=step))
            self.inputs[item.name].value = settings[item.name]
        self._setting_several = False
        main = task.main or self.lab.main
        self._main.children = [self.inputs[name] for name in main]
        self._rest.children = [item for name, item in self.inputs.items() if name not in main]
        self._update(moved)

    def _choose(self, _change: object) -> None:
        if not self._setting_several:
            self._choices += 1
            self._reset()

    def _reset(self) -> None:
        self._set(self.menu.value, self.lab.defaults() | self._tasks[self.menu.value].start())

    def _back(self) -> None:
        if len(self._trail) > 1:
            self._trail.pop()
            self._set(*self._trail[-1])

    def _run_again(self) -> None:
        if self.inputs[SEED_MODE.name].value == "random":
            self._set(self.menu.value, {"seed": secrets.randbelow(MAX_SEED + 1)})
        self._view.send({"replay": True})

    def _download(self) -> None:
        self._view.send({"csv": self.outcome.table.to_csv(index=False, lineterminator="\n")})

    def _answer(self, _view: object, message: dict[str, Any], _buffers: object) -> None:
        if "pick" in message:
            self._set(self.menu.value, message["pick"], moved=next(iter(message["pick"])))
            self._view.send({"picked": True})
        elif self.lab.survey:
            panel = self.lab.panels[message["panel"]]
            codes = self.lab.survey(self.lab.checked(self._settings()), panel, message["cells"])
            self._view.send(message, [codes.astype(np.uint8).tobytes()])

    def _remember(self, moved: str) -> None:
        state, (before, when) = (self.menu.value, self._settings()), self._last_move
        self._last_move = moved, time.monotonic()
        if self._trail[-1:] != [state]:
            if moved and moved == before and time.monotonic() - when < _ONE_GESTURE and len(self._trail) > 1:
                self._trail.pop()
            self._trail.append(state)
        # Only greyed, since disabling it would lose the keyboard's focus.
        back = self.buttons["Back"]
        (back.add_class if len(self._trail) < 2 else back.remove_class)("pp-greyed")

    def _update(self, moved: str) -> None:
        if self._setting_several or (moved and self._trail[-1] == (self.menu.value, self._settings())):
            return
        self._remember(moved)
        try:
            self.outcome = outcome = self.lab.outcome(**self._settings())
        except InputError as error:
            self._notice.value = f"<b>{escape(str(error))}</b>"
            return
        self._notice.value = ""
        for name, item in self.inputs.items():
            item.disabled = name in outcome.idle
        # As bytes, since JSON is slow and has no NaN.
        series = {name: [np.asarray(axis, "<f8").tobytes() for axis in xy] for name, xy in outcome.series.items()}
        told = {"series": series} | {name: getattr(outcome, name) for name in ("sentence", "final", "span", "summary")}
        chosen = {"task": self.menu.value, "choices": self._choices}
        self._view.run = {"outcome": told, "settings": self._settings(), "moved": moved, **chosen}

    _ipython_display_ = None  # or under ipywidgets 7, IPython would not ask for the bundle below

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, object], dict[str, object]]:
        """The website has no kernel, and takes the HTML instead."""
        _data, metadata = self._view._repr_mimebundle_() or ({}, {})  # Colab shows no anywidget without this metadata
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        html = markup.element(self._view.lab)
        return {markup.WIDGET_MIME: view, "text/plain": self.lab.title, "text/html": html}, metadata


def _widget(item: Slider | Choice) -> Any:
    look = {"description": item.label, "value": item.default, "layout": {"width": "auto"}}
    if isinstance(item, Choice):
        widget = widgets.Dropdown(options=[(words, value) for value, words in item.options.items()], **look)
    elif item.name == "seed":
        widget = widgets.BoundedIntText(min=item.low, max=item.high, **look)
    elif isinstance(item.step, int):
        widget = widgets.IntSlider(min=item.low, max=item.high, step=item.step, **look)
    else:
        widget = widgets.FloatSlider(min=item.low, max=item.high, step=item.step, readout_format=".4", **look)
    return widget.add_class("pp-widget")


def _button(label: str, action: Callable[[], None]) -> Any:
    button = widgets.Button(description=label, layout={"width": "auto"})
    button.on_click(lambda _: action())
    return button
