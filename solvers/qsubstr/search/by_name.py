"""Looking up the search class that each value of the setting `search` names."""

from qsubstr.circuits.questions import Shape
from qsubstr.core.settings import Settings
from qsubstr.search.binary_search import Bisect, Paper
from qsubstr.search.climb import Climb
from qsubstr.search.definition import Search

SEARCH_CLASSES: dict[str, type[Search]] = {each.name: each for each in (Paper, Bisect, Climb)}


def search_of(settings: Settings, shape: Shape) -> Search:
    """Create the search algorithm that the settings name, for inputs of the given sizes."""
    # Runs, exact figures and estimates all use this same definition of the search.
    return SEARCH_CLASSES[settings.search](shape, settings.error)
