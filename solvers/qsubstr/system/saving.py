"""The safe writing of files: if a write fails, the old file stays as it was."""

import os
from pathlib import Path

from qsubstr.core.errors import Error
from qsubstr.core.wording import visible


def save(path: Path, content: str | bytes) -> None:
    """Write `content` to `path`, replacing an old file only once the whole has been written.

    Text is written as UTF-8, and missing folders are made. A failure raises `Error`.
    """
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # a terminal or a pipe must not be replaced
            path.write_bytes(data)
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name}.{os.getpid()}")
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as fault:
        raise Error(f"cannot write {visible(str(path))}: {fault.strerror}.") from None
