"""The definition behind each value of the setting `search`."""

from qsubstr.search.bisect import Bisect
from qsubstr.search.climb import Climb
from qsubstr.search.definition import Search
from qsubstr.search.paper import Paper

SEARCH_CLASSES: dict[str, type[Search]] = {each.name: each for each in (Paper, Bisect, Climb)}
