"""This module reads sequence graphs in the formats GFA 1 and GFA 2.

A graph holds pieces of sequence, its *segments*. Its sequences are its *paths*, each a list of
*steps* through segments. A step takes a segment forwards or as its reverse complement, and may
overlap the step before. GFA 1 writes paths as P and W lines, and GFA 2 as O lines.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from qsubstr.core.errors import Error, Note, TooLarge
from qsubstr.core.sequences import Named
from qsubstr.core.strands import complements, translation
from qsubstr.core.task import MAX_SYMBOLS
from qsubstr.core.wording import plural
from qsubstr.inputs.parsers import Flawed, as_record

KINDS = ("gfa1", "gfa2")
Step = tuple[str, bool]  # a segment's name, and whether it is taken forwards
_CIGAR = re.compile(r"(?:\d{1,12}[MIDNSHPX=])++")


class _Route(NamedTuple):
    """One path through a sequence graph, as its GFA file lists it.

    Each of the `steps` is the name of a segment (a piece of sequence), and whether it is read
    forwards. `overlaps` has a CIGAR string, such as "5M", for each two neighbouring steps, or is
    empty if the path gives none.
    """

    name: str
    steps: list[Step]
    overlaps: list[str]


def parse_graph(text: str, kind: str, name: str, note: Note) -> tuple[list[Named], list[Named]]:
    """Parse a GFA sequence graph, and return the sequences of its paths, and its segments.

    A segment is a named piece of sequence, and a path joins several into one sequence. A graph with
    no path gives its segments for both results. `kind` is "gfa1" or "gfa2", and `name` is what
    messages call the file.
    """
    graph = _Graph(name, kind, most_steps=100 * len(text))
    lines = [(number, line.strip().split("\t")) for number, line in enumerate(text.split("\n"), 1)]
    # A path may stand above the segments and links that it uses.
    for number, fields in sorted(lines, key=lambda line: line[1][0] in ("P", "W", "O")):
        try:
            graph.add(fields)
        except (IndexError, ValueError) as fault:
            cause = "a field is missing" if isinstance(fault, IndexError) else str(fault)[:200]
            raise Error(
                f"{name} is not valid {kind}: line {number:,}: {cause}.\n"
                "If it is plain text, give --format text."
            ) from None
    if not (segments := list(graph.segments.values())):
        raise Error(f"{name} holds no {kind} record.")
    if not graph.routes:
        if len(segments) > 1 or graph.links:
            note(
                f"warning: {name} is a graph without paths, so only its segments count. A match "
                "that runs from one segment into the next is not seen."
            )
        return segments, segments
    used = {segment for route in graph.routes for segment, _ in route.steps}
    if unused := len(segments) - len(used):
        note(f"{name}: left out {plural(unused, 'segment')} that no path goes through.")
    return graph.spelled(), segments


@dataclass
class _Graph:
    """A sequence graph that is being read from a GFA file, line by line.

    It collects the segments (pieces of sequence), the links between them, and the paths through
    them (`routes`). `name` is what messages call the file, and `kind` is "gfa1" or "gfa2".
    """

    name: str
    kind: str
    most_steps: int  # that the paths of GFA 2 may have in all, since they can nest
    segments: dict[str, Named] = field(default_factory=dict)
    links: dict[tuple[Step, Step], int] = field(default_factory=dict)  # the second's overlap
    routes: list[_Route] = field(default_factory=list)
    groups: dict[str, list[Step]] = field(default_factory=dict)  # GFA 2's edges and paths
    unknown: set[str] = field(default_factory=set)  # segments whose letters are given as *

    def add(self, fields: list[str]) -> None:
        """Add to the graph the segment, link or path that one line of a GFA file describes.

        `fields` is the line split at its tabs. Raise `ValueError` or `IndexError` if it is
        malformed.
        """
        match fields[0]:
            case "S":
                own, letters = fields[1], fields[2 if self.kind == "gfa1" else 3]
                if own in self.segments:
                    raise ValueError(f"the segment {own!r} is there twice")
                if letters == "*":
                    self.unknown.add(own)
                self.segments[own] = as_record(own, letters * (letters != "*"), self.name)
            case "L":
                first, second = _step(fields[1] + fields[2]), _step(fields[3] + fields[4])
                self._link(first, second, *_overlap("".join(fields[5:6]) or "*"))
            case "E":
                first, second = _step(fields[2]), _step(fields[3])
                begin, end, start, stop = (int(fields[at].rstrip("$")) for at in range(4, 8))
                self._link(first, second, end - begin, stop - start)
                self.groups[fields[1]] = [first, second]
            case "P":
                self._add_path(fields[1], fields[2], "".join(fields[3:4]).split(","))
            case "W":
                if not re.fullmatch(r"(?:[<>][^<>]++)++", fields[6]):
                    raise ValueError("a walk must be written like >1<2>3")
                steps = [(own, way == ">") for way, own in re.findall(r"([<>])([^<>]+)", fields[6])]
                part = f":{fields[4]}-{fields[5]}" * (fields[4] not in ("0", "*"))
                self._add_route("#".join(fields[1:4]) + part, steps, [])
            case "O":
                self.groups[fields[1]] = self._ordered(fields[2].split())
                self._add_route(fields[1], self.groups[fields[1]], [])

    def spelled(self) -> list[Named]:
        """Return the sequence of each path, or raise `TooLarge` if they are too long together."""
        uses = Counter(segment for route in self.routes for segment, _ in route.steps)
        if sum(len(self.segments[own]) * times for own, times in uses.items()) > MAX_SYMBOLS:
            raise TooLarge(
                f"the paths of {self.name} hold more than {MAX_SYMBOLS:,} symbols, the limit for "
                "one file.\nCut out the paths that you need."
            )
        return [self._sequence(route) for route in self.routes]

    def _link(self, first: Step, second: Step, in_first: int, in_second: int) -> None:
        """Record that the segment `second` may follow `first`, each in the given direction.

        `in_first` and `in_second` say how many letters of each the overlap spans. The same link is
        also recorded for the opposite direction.
        """
        if min(in_first, in_second) < 0:
            raise ValueError("an overlap ends before it starts")
        self.links[first, second] = in_second
        self.links.setdefault((_turned(second), _turned(first)), in_first)

    def _add_path(self, own: str, listed: str, overlaps: list[str]) -> None:
        """Add the path named `own`, from a P line of a GFA 1 file.

        `listed` gives its segments, as in "1+,2-", and `overlaps` the overlaps between them. A `;`
        in the list is a jump over unknown letters, so the path is cut there into numbered parts.
        """
        parts = re.split(r"(?<=[+-]);", listed)
        for number, part in enumerate(parts, 1):
            steps = [_step(each) for each in re.split(r"(?<=[+-]),", part.rstrip(","))]
            # Some programs list each segment's length in place of the overlaps between them.
            given = overlaps if len(parts) == 1 and len(overlaps) == len(steps) - 1 else []
            self._add_route(own + f":{number}" * (len(parts) > 1), steps, given)

    def _add_route(self, own: str, steps: list[Step], overlaps: list[str]) -> None:
        """Add the path named `own`. Raise `ValueError` for a missing segment or a bad overlap."""
        for segment in (segment for segment, _ in steps if segment not in self.segments):
            raise ValueError(f"the path {own[:40]!r} needs the missing segment {segment[:40]!r}")
        for each in overlaps:
            _overlap(each)
        self.routes.append(_Route(own, steps, overlaps))

    def _ordered(self, references: list[str]) -> list[Step]:
        """Expand a GFA 2 path (an O line) into a list of segments, each with its direction.

        Each of the `references`, such as "s1+", names a segment, an edge or an earlier path.
        """
        steps, joins = list[Step](), False
        for own, forward in map(_step, references):
            group = self.groups.get(own) if own not in self.segments else None
            more = group or [(own, True)]
            more = more if forward else [_turned(step) for step in reversed(more)]
            # An edge repeats the segments on either side of it.
            steps += more[1:] if (joins or group) and steps[-1:] == more[:1] else more
            joins, self.most_steps = bool(group), self.most_steps - len(more)
            if self.most_steps < 0:
                raise ValueError("its paths nest too deeply")
        return steps

    def _sequence(self, route: _Route) -> Named:
        """Join the segments along a path into one named sequence, with each overlap only once.

        If a segment's letters are unknown or faulty, return a `Flawed` record with the error
        message.
        """
        for own, _ in route.steps:
            if isinstance(segment := self.segments[own], Flawed):
                return Flawed(route.name, "", segment.fault)
            if own in self.unknown:
                fault = (
                    f"{self.name}: the path {route.name[:40]!r} goes through the segment "
                    f"{own[:40]!r}, whose letters are given as *.\nUse a graph with its sequences."
                )
                return Flawed(route.name, "", fault)
        pieces = zip(route.steps, self._overlaps(route), strict=False)
        return Named(route.name, "".join(self._letters(step)[skip:] for step, skip in pieces))

    def _overlaps(self, route: _Route) -> Iterator[int]:
        """Yield, for each segment on a path, how many of its letters overlap the segment before."""
        yield 0
        for at, pair in enumerate(pairwise(route.steps)):
            given = route.overlaps[at] if route.overlaps else "*"
            yield self.links.get(pair, 0) if given == "*" else _overlap(given)[1]

    def _letters(self, step: Step) -> str:
        """Return a segment's letters, or their reverse complement if `step` takes it backwards."""
        text = str(self.segments[step[0]].text)
        return text if step[1] else text[::-1].translate(self._complements)

    @cached_property
    def _complements(self) -> dict[int, str]:
        """The `str.translate` table that complements the segments which a path takes backwards."""
        turned = {own for route in self.routes for own, forward in route.steps if not forward}
        sound = (each for own in turned if not isinstance(each := self.segments[own], Flawed))
        try:
            return translation(complements(set("".join(str(each.text) for each in sound))))
        except Error as fault:
            cause = str(fault).partition("\n")[0]
            raise Error(f"{self.name}: a path reverses a segment, but {cause}") from None


def _step(written: str) -> Step:
    """Split a reference such as "s1+" into a segment's name and whether it is read forwards."""
    if len(written) < 2 or written[-1] not in "+-":
        raise ValueError(f"{written[:40]!r} is no segment followed by + or -")
    return written[:-1], written[-1] == "+"


def _turned(step: Step) -> Step:
    """Return the same segment of a path, read in the opposite direction."""
    return step[0], not step[1]


def _overlap(cigar: str) -> tuple[int, int]:
    """Return how many letters of each of two segments an overlap such as 5M spans."""
    if cigar in ("*", "0M"):
        return 0, 0
    if not _CIGAR.fullmatch(cigar):
        raise ValueError(f"the overlap {cigar[:40]!r} is no CIGAR string")
    parts = [(int(size), sign) for size, sign in re.findall(r"(\d+)(\D)", cigar)]
    first, second = (sum(n for n, sign in parts if sign in own) for own in ("MDNX=", "MISX="))
    return first, second
