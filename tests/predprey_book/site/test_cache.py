"""What one build keeps for the next."""

import os

import pytest
from small_book import write
from support import contents

from predprey_book.site.cache import restore, store


@pytest.fixture
def entry(tmp_path):
    for name in ("a.csv", "deep/.hidden"):
        write(tmp_path / "made" / name, "0.28\n" * 100)
    os.utime(tmp_path / "made" / "a.csv", (1e9, 1e9))
    store(tmp_path / "cache" / "entry.zip", "stamp", tmp_path / "made")
    return tmp_path / "cache" / "entry.zip"


def test_files_come_back_with_their_dates_but_only_under_their_stamp(entry, tmp_path):
    assert not restore(entry, "another stamp", tmp_path / "again")
    assert restore(entry, "stamp", tmp_path / "again")
    assert contents(tmp_path / "again") == contents(tmp_path / "made")
    assert (tmp_path / "again" / "a.csv").stat().st_mtime == 1e9


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda data: data[: len(data) // 2], lambda data: b"0.99".join(data.rsplit(b"0.28", 1))]
)
def test_a_damaged_entry_gives_nothing(entry, tmp_path, damage):
    entry.write_bytes(damage(entry.read_bytes()))
    assert not restore(entry, "stamp", tmp_path / "again")
    assert not (tmp_path / "again").exists()
