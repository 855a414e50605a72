"""Generating mutants: small edits to a source file, such as `+` to `-` or `min` to `max`.

Mutation testing tools have such rules too, but they are tied to running a test suite on every edit.
"""

import ast
import copy
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_PAIRS = [
    (ast.Add, ast.Sub),
    (ast.LShift, ast.RShift),
    (ast.BitAnd, ast.BitOr),
    (ast.And, ast.Or),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
]
_OTHER: dict[type, type] = {a: b for pair in _PAIRS for a, b in (pair, pair[::-1])}
_OTHER |= {ast.Mult: ast.Add, ast.FloorDiv: ast.Mult, ast.Div: ast.Mult, ast.BitXor: ast.BitAnd}
_NAMES = {"min": "max", "max": "min", "any": "all", "all": "any"}
# Types and messages do not run, or not in a run that ends well.
_LEFT_ALONE = ast.Raise, ast.Assert, ast.JoinedStr
_TYPES = "annotation", "returns"


class Mutant(NamedTuple):
    """One small edit to a source file: the text `old` is replaced by `new`.

    `start` and `stop` are the byte offsets of `old`. `file` is relative to the package's folder.
    """

    file: Path
    line: int
    start: int
    stop: int
    old: str
    new: str

    def __str__(self) -> str:
        old, new = (" ".join(text.split())[:70] for text in (self.old, self.new))
        return f"{self.file}:{self.line}: {old} → {new}"

    def apply(self, package: Path) -> None:
        """Make this edit on disk, in the copy of qsubstr whose folder is `package`."""
        path = package / self.file
        source = path.read_bytes()
        path.write_bytes(source[: self.start] + self.new.encode() + source[self.stop :])


def mutants(package: Path, file: Path) -> Iterator[Mutant]:
    """Yield every small edit that the mutation rules can make to one source file."""
    source = (package / file).read_bytes()
    starts = [0]
    for line in source.splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    for node in _nodes(ast.parse(source)):
        start = starts[node.lineno - 1] + node.col_offset
        stop = starts[(node.end_lineno or 1) - 1] + (node.end_col_offset or 0)
        for new in _edits(node):
            new = f"({new})" if isinstance(node, ast.expr) else new
            yield Mutant(file, node.lineno, start, stop, source[start:stop].decode(), new)


def _nodes(parent: ast.AST) -> Iterator[ast.expr | ast.stmt]:
    """Yield each expression and statement under `parent` that may be mutated.

    Type annotations, `raise` and `assert` statements, and f-strings are left alone.
    """
    for field, value in ast.iter_fields(parent):
        for node in value if isinstance(value, list) else [value]:
            if (
                isinstance(node, ast.AST)
                and field not in _TYPES
                and not isinstance(node, _LEFT_ALONE)
            ):
                if isinstance(node, ast.expr | ast.stmt):
                    yield node
                yield from _nodes(node)


def _edits(node: ast.expr | ast.stmt) -> list[str]:
    """Return the source text of each faulty variant of one expression or statement."""
    edited = copy.copy(node)
    match edited:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in _OTHER:
            edited.op = _OTHER[type(op)]()
            return [ast.unparse(edited)]
        case ast.Compare(ops=[first, *others]):
            edited.ops = [_OTHER[type(first)](), *others]
            return [ast.unparse(edited)]
        case ast.UnaryOp(operand=operand):
            return [ast.unparse(operand)]
        case ast.Constant(value=bool(value)):
            return [str(not value)]
        case ast.Constant(value=int(value)):
            return [str(value + 1), str(value - 1)]
        case ast.Constant(value=float(value)) if value:
            return [str(value * 4), str(value / 4)]
        case ast.Name(id=name) if name in _NAMES:
            return [_NAMES[name]]
        case ast.Expr(value=ast.Call()):
            # Every gate undoes itself, so adding it three times costs more but is still right.
            return ["pass", "; ".join([ast.unparse(node)] * 3)]
        case ast.Break() | ast.Continue():
            return ["pass"]
    return []
