# @title Set-up
# This makes sure of the edition of predprey that this notebook was made with. It replaces nothing that is installed.
def set_up(wheel: str, address: str, libraries: list[str]) -> None:
    import importlib.metadata
    import site
    import subprocess
    import sys
    import tempfile
    import urllib.request
    from pathlib import Path

    present = {item.name: item.version for item in reversed([*importlib.metadata.distributions()]) if item.name}
    edition, other = wheel.split("-")[1], present.get("predprey")
    if other == edition:
        return
    if sys.version_info < (3, 11):  # noqa: UP036
        raise SystemExit("predprey needs Python 3.11 or later. Choose a newer kernel for this notebook.")
    lack = f"This notebook needs predprey {edition}, and {other or 'none'} is installed."
    if "predprey" in sys.modules:
        raise SystemExit(f"{lack} Restart the kernel, and run this cell first.")
    advice = f"Get {wheel} from the ZIP under any chapter's title, put it in {Path.cwd()}, and run this cell again."
    beside = sorted(Path.cwd().glob(f"{Path(wheel).stem}*.whl"))  # a browser may have added " (1)"
    if not beside and not address:
        raise SystemExit(f"{lack} {advice}")
    try:
        content = beside[0].read_bytes() if beside else urllib.request.urlopen(address, timeout=60).read()
    except (OSError, ValueError) as error:
        raise SystemExit(f"{lack} It could not be fetched from {address} ({error}). {advice}") from None
    apart = ["--target", tempfile.mkdtemp(prefix="predprey-")] if other else []  # for this kernel alone
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, wheel).write_bytes(content)
        kept = (f"{name}==={version}\n" for name, version in present.items() if name != "predprey")
        Path(scratch, "kept").write_text("".join(kept))
        print(f"Installing predprey {edition} and any library that it lacks. This can take a minute.")
        for wanted in (libraries, ["--only-binary", ":all:", "numba"], ["--no-deps", *apart, wheel]):
            command = [sys.executable, "-m", "pip", "install", "--quiet", "--constraint", "kept", *wanted]
            result = subprocess.run(command, cwd=scratch, capture_output=True, text=True, errors="replace")
            if result.returncode and "numba" not in wanted:  # without numba, the models are only slower
                advice = f"Check the network and the file, or use a new environment and run `pip install {wheel}`."
                raise SystemExit(f"{result.stderr[-1500:]}\npip could not install it, for the reason above. {advice}")
    sys.path[:0] = apart[1:]
    if site.ENABLE_USER_SITE:  # pip may just have made that folder
        site.addsitedir(site.getusersitepackages())
    importlib.invalidate_caches()
    print("Done. If an import fails, restart the kernel. If a lab does not show, reload this page.")
