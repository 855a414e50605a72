"""An asv plug-in that ties the dashboard into asv's own commands.

With it, `asv run` logs what it tried and with which versions, and `asv publish` makes our page the
front page.
"""

from pathlib import Path
from typing import Any

from asv.publishing import OutputPublisher

from benchmarks.dashboard import recording


def setup() -> None:
    """Patch asv so that it logs what each run tried. asv calls this on loading the plug-in."""
    recording.install()


class Dashboard(OutputPublisher):
    """The step of `asv publish` that writes our dashboard page.

    asv finds it among the subclasses of `OutputPublisher`.
    """

    name = "dashboard"
    button_label = "Dashboard"
    description = "The offline dashboard"
    order = 9

    @classmethod
    def publish(cls, conf: Any, repo: Any, _: Any, graphs: Any, revisions: dict[str, int]) -> None:
        """Move asv's own front page to asv.html, and write the dashboard as index.html.

        asv calls this after it has written its site.
        """
        from benchmarks.dashboard.page import write_page

        folder = Path(conf.html_dir)
        (folder / "index.html").rename(folder / "asv.html")
        feed = folder / "regressions.xml"
        feed.write_bytes(feed.read_bytes().replace(b'"index.html#', b'"asv.html#'))
        write_page(conf.results_dir, revisions, folder)
