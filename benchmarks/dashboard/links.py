"""The web addresses of commits, and of comparisons between them, at the repository's own remote."""

import re
from urllib.parse import quote, unquote

from benchmarks.common.commits import git

# The forms of a remote's address. What stands before the last "@" may be a credential.
_HOST = r"(?P<host>[A-Za-z0-9][A-Za-z0-9.-]*)"
_PATH = r"(?P<path>[^@?#]+)(?:[?#][^@]*)?"
_FORMS = (
    rf"(?P<scheme>https?)://(?:[^/]*@)?{_HOST}(?P<port>:\d+)?/{_PATH}",
    rf"(?:ssh|git|git\+ssh)://(?:[^/]*@)?{_HOST}(?::\d+)?/{_PATH}",
    rf"(?:[^/]*@)?{_HOST}:(?!//){_PATH}",
)
# By a word in the host's name: the page of a commit, and of a comparison. Others follow GitHub.
_PAGES = {
    "gitlab": ("-/commit/{new}", "-/compare/{old}...{new}"),
    "bitbucket": ("commits/{new}", "branches/compare/{new}%0D{old}"),
    "": ("commit/{new}", "compare/{old}...{new}"),
}


def own_links() -> dict[str, str] | None:
    """Return URL templates for a commit and for a comparison on this repository's web site.

    The site is that of the git remote `origin`, or else of the first remote. Return None if there
    is no remote, or if it has no web pages.
    """
    names = (git("remote") or "").split()
    name = "origin" if "origin" in names else next(iter(names), None)
    return links_at((git("remote", "get-url", "--", name) or "").strip()) if name else None


def links_at(remote: str) -> dict[str, str] | None:
    """Return the patterns of the web addresses of a "commit" and a "comparison" at a git remote.

    `{old}` and `{new}` stand for hashes. A user name, password or query in the remote's address is
    left out. Return None if the remote has no web page, as a folder has not.
    """
    found = next(filter(None, (re.fullmatch(form, remote) for form in _FORMS)), None)
    if found is None:
        return None
    parts = found.groupdict()
    path = quote(unquote(parts["path"].strip("/").removesuffix(".git")), safe="/~")
    home = f"{parts.get('scheme', 'https')}://{parts['host']}{parts.get('port') or ''}/{path}"
    commit, comparison = next(pages for word, pages in _PAGES.items() if word in parts["host"])
    return {"commit": f"{home}/{commit}", "comparison": f"{home}/{comparison}"}
