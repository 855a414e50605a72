"""What a plug-in solver says of itself is marked, and counts towards no finding."""

import qsubstr


def test_claims_are_marked(run, registered, tmp_path):
    (tmp_path / "own.toml").write_text(
        '[[data]]\nstrings = "xabbay"\nproblems = "lps"\nsolvers = ["boast", "manacher"]'
    )
    shown = run("bench", "own.toml", "--out", "run", env=registered).stdout
    assert "boast (claimed)" in shown
    assert "paper+climb" not in shown
    kinds = {row["solver"]: row["success_kind"] for row in qsubstr.results(tmp_path / "run")}
    assert kinds == {"boast": "claimed", "manacher": None}
    run("report", "run", "--format", "markdown")
    report = (tmp_path / "run" / "report.md").read_text()
    assert "only claimed" in report
    assert "climb search" not in report
