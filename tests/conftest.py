import gc
import inspect
import os
import shutil
import signal
import subprocess
import sys
from importlib.util import find_spec

import pytest
from hypothesis import HealthCheck, settings

from forking import ForkServer
from scratch import Clone

TIMEOUT = 240  # seconds for one command
NO_SIMULATOR = (
    "tests/circuits/test_operators",
    "tests/circuits/test_oracles",
    "tests/classical/",
    "tests/inputs/",
    "tests/suite/test_plan",
)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # each full collection walks through the objects of both SDKs

# A shell starts a background job with Ctrl-C ignored, which the tests' commands would inherit.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def fork_server():
    server = ForkServer()
    yield server
    server.close()


@pytest.fixture
def run(tmp_path, fork_server):
    """Return a function that runs the real command in a scratch folder, and fails on a traceback.

    A call with `env` (even an empty one) or with options for `subprocess.run` starts a new Python.
    Any other call runs in a fork of a process that has Numba loaded, which is much quicker.
    """

    def command(*arguments, status=0, env=None, **options):
        arguments = list(map(str, arguments))
        if env is None and not options and fork_server.is_usable():
            done = fork_server.run(arguments, tmp_path, TIMEOUT)
        else:
            done = subprocess.run(
                [sys.executable, "-m", "qsubstr", *arguments],
                cwd=tmp_path,
                env=os.environ | (env or {}),
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=TIMEOUT,
                **options,
            )
        assert "Traceback" not in done.stderr
        assert done.returncode == status, done.stderr
        return done

    return command


@pytest.fixture
def plugin(tmp_path):
    """The environment in which another package registers the solvers of tests/plugin.py."""
    info = tmp_path / "site" / "plugin-1.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: plugin\nVersion: 1\n")
    names = "brute", "hang", "crash", "swell", "fail", "short", "liar", "nap"
    points = "".join(f"{name} = plugin:{name}\n" for name in names)
    (info / "entry_points.txt").write_text(f"[qsubstr.solvers]\n{points}")
    return {"PYTHONPATH": os.pathsep.join([str(info.parent), os.path.dirname(__file__)])}


@pytest.fixture
def clone(tmp_path):
    return Clone(tmp_path)


@pytest.fixture(scope="module")
def shared_clone(tmp_path_factory):
    return Clone(tmp_path_factory.mktemp("shared"))


@pytest.fixture
def browser():
    """A Chromium page with the network blocked, the trouble that it met, and what it asked for."""
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if not chromium and not os.environ.get("CI"):
        pytest.skip("needs Chromium on the PATH")
    trouble, requests = [], []
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        page = playwright.chromium.launch(executable_path=chromium, args=quiet).new_page()
        page.context.set_offline(True)
        for event in ("console", "pageerror", "dialog", "requestfailed"):
            page.on(event, lambda what: trouble.append(what))
        page.on("request", lambda request: requests.append(request.url))
        yield page, trouble, requests


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Keep the garbage collector away from what the tests import, which lives to the end."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    """Add the marks that `-m` selects by, and then put the selected tests in order."""
    mark_releases(items)
    yield
    if hasattr(config, "workerinput") and config.option.markexpr == "not slow":
        compile_once(items, config.workerinput["workercount"])


def mark_releases(items):
    """Mark as slow the programs of the older releases, and the long tests of the latest.

    A release's folder is never edited, so its tests get their mark here.
    """
    long = "test_the_other_commands", "test_the_manifest_still", "test_stored_results_resume"
    for item in items:
        release = item.path.parent.name if item.path.name == "test_program.py" else None
        if release in ("f2518d7", "35db7ab") or (release and item.name.startswith(long)):
            item.add_marker(pytest.mark.slow)


def compile_once(items, workers):
    """Reorder the tests so that the second worker starts with those that need no simulator.

    In a fresh clone the first worker compiles the simulator meanwhile, which takes some seconds,
    and the second then loads it from disk. `--dist worksteal` starts each on a slice of the list.
    """
    first_slice = len(items) // workers
    plain = [item for item in items if item.nodeid.startswith(NO_SIMULATOR)]
    others = [item for item in items if not item.nodeid.startswith(NO_SIMULATOR)]
    items[:] = others[:first_slice] + plain + others[first_slice:]


def pytest_runtest_setup(item):
    """qdk has no wheel for glibc before 2.35. Its tests are skipped there, but never in CI."""
    if os.environ.get("CI") or find_spec("qdk"):
        return
    code = inspect.getsource(item.function) + str(getattr(item, "callspec", ""))
    if "estimate_physical" in code or "--physical" in code:
        pytest.skip("needs the physical extra")
