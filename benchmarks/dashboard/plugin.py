"""An asv plug-in: `asv run` keeps a journal, and `asv publish` opens on our page."""

from pathlib import Path
from typing import Any

from asv.publishing import OutputPublisher

from benchmarks.dashboard import recording


def setup() -> None:
    """asv calls this when it loads the plug-in."""
    recording.install()


class Dashboard(OutputPublisher):
    """asv finds it among the subclasses of `OutputPublisher`."""

    name = "dashboard"
    button_label = "Dashboard"
    description = "The offline dashboard"
    order = 9

    @classmethod
    def publish(cls, conf: Any, repo: Any, _: Any, graphs: Any, revisions: dict[str, int]) -> None:
        """Called once asv has written its site, which moves to asv.html."""
        from benchmarks.dashboard.page import write_page

        folder = Path(conf.html_dir)
        (folder / "index.html").rename(folder / "asv.html")
        feed = folder / "regressions.xml"
        feed.write_bytes(feed.read_bytes().replace(b'"index.html#', b'"asv.html#'))
        write_page(conf.results_dir, revisions, folder)
