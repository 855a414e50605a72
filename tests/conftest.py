import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def run(tmp_path):
    """Runs the real command in a scratch folder, and fails on any traceback."""

    def command(*arguments, status=0, env=None, **options):
        done = subprocess.run(
            [sys.executable, "-m", "qsubstr", *map(str, arguments)],
            cwd=tmp_path,
            env=os.environ | (env or {}),
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=240,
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
