"""Records with chosen figures, for tests of what a report makes of them."""

import qsubstr
from qsubstr.core.settings import Settings
from qsubstr.suite.records import Record


def made(solver, size, seconds, *, family="random-4", seed=0, settings=None, depth=None):
    """Return the record of a right answer. With `depth`, it has resources too."""
    usual = Settings(seed=seed).for_solver(getattr(qsubstr.solvers().get(solver), "circuit", None))
    return Record(
        case=f"{solver} {family} {size} {seed} {settings}",
        problem="lcs",
        instance=f"{family}-{size}" + f"-s{seed}" * bool(seed),
        family=family,
        sizes=[size, size],
        checksums=[f"{family} {size} {seed}"],
        solver=solver,
        settings=settings or usual,
        status="ok",
        length=3,
        expected=3,
        checked_by="manifest",
        seconds=seconds,
        quantum=depth and qsubstr.Resources(depth + 1, depth, 2 * depth, depth, 1, 1e-6),
        machine={"system": "Linux", "cpu": "one", "cores": 2},
    )


def keep(folder, records):
    """Store the records in a folder, and return that."""
    folder.mkdir(exist_ok=True)
    (folder / "results.jsonl").write_text("".join(record.line() for record in records))
    return folder
