"""A compiled kernel is kept on disk, and never outlives the code that it was made from."""

import os
import subprocess
import sys

import pytest
from small_book import edit, write

EQUATION = "from predprey.common.compiled import equation\n@equation\ndef grown(n): return 2 * n"
KERNEL = "import rules\nfrom predprey.common.compiled import kernel\n@kernel\ndef year(n): return rules.grown(n)"
ANSWER = "print(float(model.year(5.0)))"


class Model:
    """A kernel whose equation is in another file, and programs that run it."""

    def __init__(self, folder):
        self.folder, self.rules, self.home = folder, folder / "rules.py", folder / "home"
        write(self.rules, EQUATION)
        write(folder / "model.py", KERNEL)

    def run(self, *lines):
        """Gives the answer, and whether it had to be compiled."""
        variables = {"HOME": str(self.home), "XDG_CACHE_HOME": str(self.home), "NUMBA_CACHE_DIR": ""}
        command = [sys.executable, "-B", "-c", "\n".join(["import model, rules", *lines, ANSWER])]
        environment = os.environ | variables | {"NUMBA_DEBUG_CACHE": "1"}
        said = subprocess.check_output(command, cwd=self.folder, env=environment, text=True)
        return float(said.split()[-1]), "data loaded" not in said


@pytest.fixture
def model(tmp_path):
    return Model(tmp_path)


def test_it_is_kept_until_it_is_damaged_or_its_equation_is_edited(model):
    assert model.run() == (10, True)
    (file,) = model.folder.glob("__pycache__/*.nbc")
    assert len(file.name) < 80  # Windows allows a path 260 characters
    file.write_bytes(file.read_bytes()[:1000] + bytes(1000) + file.read_bytes()[2000:])
    assert model.run() == (10, True)
    assert model.run() == (10, False)
    edit(model.rules, "2 * n", "3 * n")
    assert model.run() == (15, True)


def test_an_edit_after_the_import_spoils_no_later_process(model):
    assert model.run(f"open('rules.py', 'w').write({EQUATION.replace('2 * n', '3 * n')!r})")[0] == 10
    assert model.run()[0] == 15


def test_an_equation_that_is_replaced_in_one_process_reaches_no_other(model):
    replace = "rules.grown = rules.equation(lambda n: 0 * n)"
    assert model.run("model.year(5)", replace)[0] == 0  # a kernel is compiled again for a float
    assert model.run()[0] == 10


def test_with_nowhere_to_keep_it_a_kernel_still_runs(model):
    write(model.folder / "__pycache__", "")  # a file in a folder's place stops even root from writing there
    write(model.home, "")
    assert model.run() == (10, True)


@pytest.mark.skipif(sys.platform == "win32", reason="limits the size of files")
def test_on_a_full_disk_a_kernel_still_runs(model):
    assert model.run("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2048, 2048))")[0] == 10
    assert model.run()[0] == 10
