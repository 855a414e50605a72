"""This module works out which build of a dependency `make versions` is to install.

Its OLD and NEW may each name a release, a folder, a wheel or a git URL.
"""

import re
from pathlib import Path
from typing import NamedTuple

from benchmarks.common.commits import Refused


class Requirement(NamedTuple):
    """A build of a dependency for pip to install: a release, a folder, a wheel or a git URL."""

    package: str
    for_pip: str  # the argument of `pip install`, which may hold a credential
    source: str | None = None  # where it comes from, fit to be shown, unless it is a release

    def label(self, version: str) -> str:
        """Return this build's name for a summary, such as "qiskit 2.2.3", given its `version`."""
        return f"{self.package} {version}" + " (own build)" * bool(self.source)

    def __str__(self) -> str:
        return f"{self.package} from {self.source}" if self.source else self.for_pip


def requirement(package: str, given: str | None) -> Requirement:
    """Return the build of `package` that the user's text names, or the newest release for none.

    Raise `Refused` if the text is no version, no existing path and no URL.
    """
    if not given or re.fullmatch(r"\d[\w.+!]*", given):
        return Requirement(package, f"{package}=={given}" if given else package)
    url = re.sub(r"^([\w.-]+@[\w.-]+):(?!//)", r"ssh://\1/", given)  # as in git@host:owner/name
    if re.match(r"[a-z+]+://", url):
        is_archive = re.search(r"\.(whl|zip|tar\.gz)($|[?#])", url)
        url = url if is_archive or url.startswith("git+") else f"git+{url}"
        url = url.replace("git+file:///", "git+file://localhost/")  # older pips insist on a host
        return Requirement(package, f"{package} @ {url}", without_credentials(given))
    if (path := Path(given).expanduser()).exists():
        return Requirement(package, f"{package} @ {path.resolve().as_uri()}", given)
    raise Refused(
        f"{without_credentials(given)!r} is no version, and no file or folder has that name.\n"
        "Give a version such as 2.2.3, the path of a source folder or a wheel, or a git URL."
    )


def without_credentials(text: str) -> str:
    """Return the text without the user name, password and query of any URL in it."""
    return re.sub(r"(://\S*?)\?\S*", r"\1", re.sub(r"://[^/\s]*@", "://", text))
