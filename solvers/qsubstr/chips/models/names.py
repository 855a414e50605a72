"""The names by which a user can ask for a chip, and a check of them that imports no SDK."""

from qsubstr.core.errors import choose

CONNECTIVITIES = ("full", "line", "grid", "heavy-hex")
GOOGLE_MODELS = ("willow_pink", "weber", "rainbow")
IBM_MODELS = "Fake"  # how their names begin, as in FakeKingston


def check_chip(what: str, name: object) -> str:
    """Return `name` if it can be the name of a chip, and otherwise raise an error.

    `what` is the error's word for the thing that was asked for. Any name that begins with "Fake"
    passes, since only IBM's package knows which such models it has.
    """
    if isinstance(name, str) and name.startswith(IBM_MODELS):
        return name
    return choose(what, name, (*CONNECTIVITIES, *GOOGLE_MODELS, f"{IBM_MODELS}Kingston"))
