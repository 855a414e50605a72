"""The names of chips, and the figures of a circuit on one."""

from qsubstr.core.errors import choose

CONNECTIVITIES = ("full", "line", "grid", "heavy-hex")
GOOGLE_MODELS = ("willow_pink", "weber", "rainbow")
IBM_MODELS = "Fake"  # how their names begin, as in FakeKingston


def check_chip(what: str, name: object) -> str:
    """Return `name` if it can be a chip's. Only IBM's package knows which models it has."""
    if isinstance(name, str) and name.startswith(IBM_MODELS):
        return name
    return choose(what, name, (*CONNECTIVITIES, *GOOGLE_MODELS, f"{IBM_MODELS}Kingston"))
