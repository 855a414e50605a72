"""`qsubstr verify`."""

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
    """Test a construction's oracles against brute force."""
    try:
        with waiting("verifying", 1):
            passed = api.verify(construction, up_to=up_to)
    except CounterExample as wrong:
        complain(str(wrong))
        raise SystemExit(1) from None
    write(f"{passed}\n")
