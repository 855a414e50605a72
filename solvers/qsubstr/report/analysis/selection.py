"""Selecting and grouping benchmark records, for a report's sentences and charts alike.

N is the power of two that the inputs are padded to. A *method* is a construction and a search with
their settings, such as "shallow+climb". A *family* is a kind of input, such as "random-4".
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from qsubstr.circuits.questions import Shape
from qsubstr.core.settings import DEFAULT_ERROR, DEFAULTS, QUESTION
from qsubstr.stats.rate import Rate
from qsubstr.suite.records import Record

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """Group the items into lists by `key`. Keys and items keep the order in which they came."""
    groups: defaultdict[Key, list[Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def padded(record: Record) -> int:
    """Return N, the power of two that the record's inputs are padded to."""
    return Shape((record.size,), 1).size


def rate(records: Sequence[Record]) -> Rate:
    """Return the share of these records whose answer was optimal."""
    return Rate(sum(record.status == "ok" for record in records), len(records))


def noiseless(records: Iterable[Record]) -> list[Record]:
    """Return the records of quantum runs that finished without noise and have counted gates."""
    return [r for r in counted_runs(records) if r.kind == "quantum"]


def counted_runs(records: Iterable[Record]) -> list[Record]:
    """Return the records of finished, noiseless runs whose gates qsubstr counted itself.

    Classical circuits are included. Plug-ins that report their own circuit costs are not.
    """
    ended = (r for r in records if r.answered and not r.claimed and not r.settings.noise)
    return [r for r in ended if r.quantum and r.quantum.qubits]


def series_name(record: Record) -> str:
    """Return the name of a record's input without its size and seed, to group inputs of one kind.

    For a generated input this is its family, such as "random-4". For a prefix of a longer input it
    is the name of the whole input.
    """
    if re.fullmatch(rf"{re.escape(record.family)}-\d+(-s\d+)?", record.instance):
        return record.family
    return re.sub(r" \[:\d+\]$", "", record.instance)


def contender(record: Record) -> str:
    """Return a label for a run's solver and settings, by which a report groups runs to compare.

    An example is "bitslice shallow+climb". The seed is left out. So are the settings that decide
    what counts as a match, such as `mask`, since a report counts those as part of the input.
    """
    own = replace(record.settings, **{name: DEFAULTS[name] for name in QUESTION})
    label = replace(record, settings=own).label if record.settings.question() else record.label
    return label + f" error {own.error:g}" * (own.error != DEFAULT_ERROR)
