"""This module declares the options that commands share, and loads the inputs that they name."""

import os
from typing import Annotated

from qsubstr.cli.console import note
from qsubstr.cli.signature import Argument, Option
from qsubstr.cli.waiting import waiting
from qsubstr.core.errors import Error
from qsubstr.core.task import PROBLEMS
from qsubstr.core.wording import visible
from qsubstr.inputs.dataset import Dataset
from qsubstr.inputs.files import FORMATS, read_all
from qsubstr.inputs.picking import Chosen, inputs_for

Problem = Annotated[str, Argument(help="lcs or lps.")]
FirstFile = Annotated[str, Argument(help="A file, or - for standard input.")]
SecondFile = Annotated[
    str | None, Argument(help="The second file, unless the first holds two records.")
]
Strings = Annotated[bool, Option("--strings", help="Take the arguments as the text itself.")]
Format = Annotated[str, Option("--format", metavar="NAME", help=f"{', '.join(FORMATS)}.")]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The files' encoding, such as cp1252.")
]
RecordNames = Annotated[
    list[str] | None,
    Option("--record", metavar="NAME", help="A record's name or number; once per input."),
]
AllRecords = Annotated[
    bool, Option("--all-records", help="Match any record of a file, but never across two.")
]
Iterations = Annotated[
    int | None,
    Option(
        metavar="K",
        help="Grover iterations; by default π/4 times the square root of the number of indices.",
    ),
]
GateTime = Annotated[float, Option(metavar="SECONDS", help="The time of one logical gate.")]
Json = Annotated[bool, Option("--json", help="Print JSON Lines.")]


def dataset_from(
    problem: str,
    arguments: list[str | None],
    *,
    strings: bool,
    kind: str,
    encoding: str | None,
    records: list[str] | None,
    all_records: bool,
) -> tuple[Dataset, list[Chosen]]:
    """Load the texts that a command's arguments name, and return them as a `Dataset`.

    The arguments are paths of files in the format `kind`, or with `strings` the texts themselves.
    The second result says which file each text came from, and is empty with `strings`.
    """
    given, needed = [each for each in arguments if each is not None], PROBLEMS[problem]
    if len(given) > needed or (strings and len(given) < needed):
        raise Error(f"{problem} takes {'two inputs' if needed == 2 else 'one input'}.")
    if strings:
        if records or all_records or encoding or kind not in ("auto", "text", "bytes"):
            raise Error("records, --encoding and sequence formats are for files, not --strings.")
        texts = tuple(os.fsencode(text) if kind == "bytes" else text for text in given)
        name = " vs ".join(text[:40] for text in given)
        return Dataset(name, problem, texts, family="strings"), []
    for path in given:
        if path != "-" and not os.path.lexists(path):
            raise Error(f"{visible(path, 200)}: no such file.\nFor literal text, add --strings.")
    with waiting("reading standard input" if "-" in given else "reading"):
        files = read_all(given, kind, encoding, note)
    found = inputs_for(problem, files, records or [], all_records=all_records)
    name = " vs ".join(each.name or os.path.basename(each.file.path) for each in found)
    return Dataset(name, problem, tuple(each.text for each in found), family="files"), found
