"""The definition behind each value of the setting `search`."""

from qsubstr.circuits.questions import Shape
from qsubstr.core.settings import Settings
from qsubstr.search.binary_search import Bisect, Paper
from qsubstr.search.climb import Climb
from qsubstr.search.definition import Search

SEARCH_CLASSES: dict[str, type[Search]] = {each.name: each for each in (Paper, Bisect, Climb)}


def search_of(settings: Settings, shape: Shape) -> Search:
    """The one definition from which runs, exact figures and estimates all come."""
    return SEARCH_CLASSES[settings.search](shape, settings.error)
