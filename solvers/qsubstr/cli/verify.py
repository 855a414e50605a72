"""`qsubstr verify`."""

from typing import Annotated

import typer

from qsubstr.api import verify as api
from qsubstr.cli.console import complain, progress, write
from qsubstr.core.errors import CounterExample


def verify(
    construction: Annotated[str, typer.Argument(help="A built-in or registered one, by name.")],
    up_to: Annotated[int, typer.Option(metavar="N", help="The longest input to try.")] = 31,
) -> None:
    """Test a construction's oracles against brute force."""
    try:
        with progress("verifying", 1):
            passed = api.verify(construction, up_to=up_to)
    except CounterExample as wrong:
        complain(str(wrong))
        raise typer.Exit(1) from None
    write(f"{passed}\n")
