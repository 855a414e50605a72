"""What a results folder keeps so that it can be run again: its manifest, and who made it.

Each sweep copies its manifest into the folder, and adds an entry to the list in `provenance.json`.
No file is overwritten, so a manifest that has changed gets a second copy beside the first.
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
    """How some of a folder's records were made."""

    manifest: str  # the name of the copy
    files_from: str | None  # where the manifest's paths start, seen from the results folder
    version: str  # of qsubstr
    commit: str | None  # if qsubstr came from git. It ends in "-dirty" if it had been edited.

    def __str__(self) -> str:
        source = f" (commit {self.commit})" if self.commit else ""
        return f"qsubstr {self.version}{source} from {self.manifest}"


def origins(folder: Path) -> list[Origin]:
    """Return what a results folder says of how it was made, the oldest first.

    A folder from an earlier release says nothing. Raise an error if the file is damaged.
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
    """Return the copy of the manifest that was last run into a results folder."""
    if not (known := origins(folder)):
        raise Error(
            f"{label(folder)} is a folder that holds no copy of a manifest.\nName a manifest."
        )
    return folder / known[-1].manifest


def files_from(manifest: Path) -> Path:
    """Return the folder from which a manifest's paths start.

    That is its own folder, unless it is a copy whose original's folder is still there.
    """
    with suppress(Error):
        for origin in reversed(origins(manifest.parent)):
            start = manifest.parent / (origin.files_from or ".")
            if origin.manifest == manifest.name and start.is_dir():
                return start
    return manifest.parent


def keep_origin(folder: Path, manifest: bytes, start: Path | None) -> None:
    """Copy a manifest into a results folder, and note the version of qsubstr that is running it.

    `start` is the folder from which the manifest's paths start, or None if it names no files.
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
