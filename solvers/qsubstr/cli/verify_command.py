"""This module has the command `qsubstr verify`, which tests oracles against brute force."""

from typing import Annotated

from qsubstr.api import verify as api
from qsubstr.cli.console import complain, write
from qsubstr.cli.signature import Argument, Option
from qsubstr.cli.waiting import waiting
from qsubstr.core.errors import CounterExample


def verify(
    construction: Annotated[str, Argument(help="A built-in or registered one, by name.")],
    up_to: Annotated[int, Option(metavar="N", help="The longest input to try.")] = 31,
) -> None:
    """Check that a construction's oracles mark the right indices.

    A construction is a way to build the oracles: paper, shallow, narrow, lean, lookup, or one that
    a plug-in registers. Its search oracles are simulated on all very short inputs and on generated
    longer ones, and every index is compared with brute force. If one is wrong, the smallest
    counter-example found is printed, and the exit status is 1.

    \b
    qsubstr verify lean --up-to 7
    """
    try:
        with waiting("verifying", 1):
            passed = api.verify(construction, up_to=up_to)
    except CounterExample as wrong:
        complain(str(wrong))
        raise SystemExit(1) from None
    write(f"{passed}\n")
