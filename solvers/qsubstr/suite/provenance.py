"""This module stores in a results folder what is needed to run its benchmark again.

Each run of a suite copies its *manifest* (the TOML file that describes the suite) into the folder,
and notes the version of qsubstr in `provenance.json`. No file is overwritten, so a manifest that
has changed gets a second copy beside the first.
"""

import json
import os
import subprocess
from contextlib import suppress
from importlib import metadata
from itertools import count
from pathlib import Path

from pydantic import BaseModel, TypeAdapter

from qsubstr.core.errors import Error
from qsubstr.core.version import __version__
from qsubstr.inputs.raw import label
from qsubstr.system.saving import save

PROVENANCE = "provenance.json"
_CHECKOUT = Path(__file__).resolve().parents[3]


class Origin(BaseModel, frozen=True, extra="allow"):
    """The suite file and the version of qsubstr that produced some of a folder's results."""

    manifest: str  # the name of the copy
    files_from: str | None  # where the manifest's paths start, seen from the results folder
    version: str  # of qsubstr
    commit: str | None  # if qsubstr came from git. It ends in "-dirty" if it had been edited.

    def __str__(self) -> str:
        source = f" (commit {self.commit})" if self.commit else ""
        return f"qsubstr {self.version}{source} from {self.manifest}"


def origins(folder: Path) -> list[Origin]:
    """Return the suite files and qsubstr versions that produced a results folder, oldest first.

    They are read from its `provenance.json`. The list is empty for a folder from an earlier
    release, which has no such file. Raise `Error` if the file is damaged.
    """
    try:
        return TypeAdapter(list[Origin]).validate_json((folder / PROVENANCE).read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return []
    except ValueError:
        raise Error(
            f"{label(folder / PROVENANCE)} is damaged, or is not ours.\n"
            "Move it away, or use another folder. The records do not depend on it."
        ) from None


def manifest_in(folder: Path) -> Path:
    """Return the path of a results folder's copy of the suite file that last wrote to it.

    A suite file, or manifest, is the TOML file that describes a benchmark. Raise `Error` if the
    folder has no such copy.
    """
    if not (known := origins(folder)):
        raise Error(
            f"{label(folder)} is a folder that holds no copy of a manifest.\nName a manifest."
        )
    return folder / known[-1].manifest


def files_from(manifest: Path) -> Path:
    """Return the folder that the input paths in a suite's TOML file (`manifest`) are relative to.

    That is normally the folder that holds the file. If the file is a copy kept in a results folder,
    it is the original's folder, provided that this still exists.
    """
    with suppress(Error):
        for origin in reversed(origins(manifest.parent)):
            start = manifest.parent / (origin.files_from or ".")
            if origin.manifest == manifest.name and start.is_dir():
                return start
    return manifest.parent


def keep_origin(folder: Path, manifest: bytes, start: Path | None) -> None:
    """Save a suite's TOML file in a results folder, and note which version of qsubstr runs it.

    `manifest` is the file's content. `start` is the folder that its input paths are relative to, or
    None if it names no files.
    """
    known = origins(folder)
    copies = (folder / f"manifest{f'-{number}' * (number > 1)}.toml" for number in count(1))
    copy = next(c for c in copies if not c.exists() or (c.is_file() and c.read_bytes() == manifest))
    if not copy.exists():
        save(copy, manifest)
    relative = None if start is None else os.path.relpath(start.resolve(), folder.resolve())
    origin = Origin(manifest=copy.name, files_from=relative, version=__version__, commit=commit())
    if origin not in known[-1:]:
        entries = [each.model_dump() for each in (*known, origin)]
        save(folder / PROVENANCE, json.dumps(entries, indent=2) + "\n")


def commit() -> str | None:
    """Return the commit of the running qsubstr, if it is a checkout or was installed from git."""
    if (_CHECKOUT / ".git").exists() and (_CHECKOUT / "solvers" / "qsubstr").is_dir():
        command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
        with suppress(OSError, subprocess.SubprocessError):
            done = subprocess.run(
                command, cwd=_CHECKOUT, capture_output=True, text=True, check=True, timeout=10
            )
            return done.stdout.strip()
    with suppress(metadata.PackageNotFoundError, KeyError, ValueError):
        source = json.loads(metadata.distribution("qsubstr").read_text("direct_url.json") or "")
        return str(source["vcs_info"]["commit_id"])
    return None
