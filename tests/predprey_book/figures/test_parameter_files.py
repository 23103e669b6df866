import json
from importlib.metadata import version

import pytest

from predprey import InputError
from predprey.pit import Parameters
from predprey_book import studies
from predprey_book.figures import parameter_file
from predprey_book.pit import figures

CLEAN = "capacity: 12\nenvironment_sd: 0.001\n"


def load(tmp_path, content):
    file = tmp_path / "mine.yml"
    file.write_bytes(content.encode() if isinstance(content, str) else content)
    return Parameters(**parameter_file.unwrap(parameter_file.read(file))[1])


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16")),
        "# forêt\n" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(" ", "\t"),
        CLEAN.replace(" ", "\xa0"),
        CLEAN.replace("0.001", "1e-3"),
        CLEAN.replace("12", "012"),
        CLEAN.replace("12", '"12"'),
        '{\n\t"capacity": "12",\n\t"environment_sd": 1E-3\n}',
    ],
)
def test_files_as_people_save_them(tmp_path, content):
    assert load(tmp_path, content) == Parameters(capacity=12, environment_sd=0.001)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("# nothing yet\n", "empty"),
        ("capacity: 12,5", "decimal comma"),
        ('{"capacity": 12,5}', "decimal comma"),
        ("durations: [0,5, 1,5]", "decimal comma"),
        ("capacity: 1\ncapacity: 2", "twice"),
        ('{"capacity": 1, "capacity": 2}', "twice"),
        ("capacity = 12", "name: value"),
        ("capacity: [12", "not valid YAML"),
        ("capacity:", "capacity = ''"),
        ("capacity: 1:30", "must be a number"),
        ('{"capacity": true}', "must be a number"),
        ('{"capacity": NaN}', "must be a number"),
        ("[" * 5000, "nested"),
        (b"PK\x03\x04\x00\x01", "not plain text"),
        (("# forêt\n" + CLEAN).encode("cp1252"), "in UTF-8; save it as that"),
        (CLEAN.encode("utf-16-le"), "in UTF-8; save it as that"),
        ("#" * 200_000, "limit"),
        ('{"format": 2, "figure": "pit_fig1", "parameters": {}}', "format 2"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_unusable_files_name_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, content)


@pytest.mark.parametrize("text", ["[1, 2]", "[1,2]", "1, 2", '["1", "2.0"]', [1, "2"]])
def test_a_list_may_arrive_as_text(text):
    assert figures.control.settings({"durations": text})["durations"] == (1, 2)


def test_a_format_1_record_still_opens(tmp_path):
    record = '{"format": 1, "figure": "pit_fig3", "parameters": {"capacity": 12.0}, "versions": {"predprey": "0.1.0"}}'
    (tmp_path / "record.json").write_text(record)
    name, settings = parameter_file.unwrap(parameter_file.read(tmp_path / "record.json"))
    used = studies.figures([name])[name].settings(settings)
    assert (used["capacity"], used["candidates"]) == (12, 1)  # it showed its seed's first herd


@pytest.mark.parametrize("name", ["pulses_assumptions", "pulses_head_start"])
def test_a_record_with_no_pulse_size_still_means_the_rate(name):
    record = {"format": 1, "figure": name, "parameters": {"seed": 1}}
    (figure,) = studies.figures([name]).values()
    assert figure.settings(parameter_file.unwrap(record)[1])["pulse_size"] == "rate"
    assert figure.settings({})["pulse_size"] == "budget"
    record["parameters"] = figure.settings({})
    assert parameter_file.unwrap(record)[1]["pulse_size"] == "budget"


def test_a_record_from_other_versions_says_so(capsys):
    record = {"format": 1, "figure": "pit_fig1", "parameters": {}, "versions": parameter_file.versions()}
    parameter_file.unwrap(record)
    assert capsys.readouterr().err == ""
    record["versions"] |= {"predprey": "0.1.0"}
    parameter_file.unwrap(record)
    assert f"made with predprey 0.1.0, and this is predprey {version('predprey')}," in capsys.readouterr().err


def test_a_record_keeps_its_words_and_its_nulls(tmp_path):
    values = {"words": '狼 🐺 "a": 1,5 # b', "limit": None, "text": "null"}
    (tmp_path / "record.json").write_text(json.dumps(values))
    assert parameter_file.read(tmp_path / "record.json") == values
