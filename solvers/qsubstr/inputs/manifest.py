"""The manifest format, and reading one with errors that name the key and the likely fix."""

import tomllib
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from qsubstr.errors import Error, choose
from qsubstr.inputs.decoding import Note, decode
from qsubstr.inputs.files import FORMATS
from qsubstr.inputs.generators import FAMILIES, MAX_ALPHABET
from qsubstr.inputs.raw import label, read_bytes
from qsubstr.task import CIRCUITS, DEFAULT_ERROR, MAX_SYMBOLS, PROBLEMS, SEARCHES

MAX_CASES = 200_000
SOURCES = ("files", "strings", "generators", "datasets")


def _one_of(what: str, known: Any) -> BeforeValidator:
    def check(name: object) -> str:
        try:
            return choose(what, name, known)
        except Error as fault:
            raise ValueError(str(fault).replace("\n", " ")) from None

    return BeforeValidator(check)


def _seeds(value: object) -> object:
    if type(value) is int and not 1 <= value <= MAX_CASES:
        raise ValueError(f"a count of seeds must be from 1 to {MAX_CASES:,}, the limit on cases.")
    return list(range(value)) if type(value) is int else value


_Some = Field(min_length=1)
_Listed = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
_Count = Annotated[int, Field(ge=0)]
_Problem = Annotated[str, _one_of("problem", PROBLEMS)]
_Names = Annotated[list[str], _Some, _Listed]
_Pair = Annotated[list[str], Field(min_length=2, max_length=2)]


class Matrix(BaseModel):
    """Settings: defaults at the top of a manifest, which a `[[data]]` table may override."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    problems: Annotated[list[_Problem], _Some, _Listed] = list(PROBLEMS)
    solvers: _Names | None = None  # all
    circuits: Annotated[list[Annotated[str, _one_of("circuit", CIRCUITS)]], _Some, _Listed] = []
    searches: Annotated[list[Annotated[str, _one_of("search", SEARCHES)]], _Some, _Listed] = [
        "climb"
    ]
    sizes: Annotated[list[Annotated[int, Field(ge=0, le=MAX_SYMBOLS)]], _Some, _Listed] = []
    seeds: Annotated[list[_Count], _Some, BeforeValidator(_seeds)] = [0]
    noise: Annotated[list[Annotated[float, Field(ge=0, le=0.75)]], _Some, _Listed] = []
    error: Annotated[float, Field(ge=1e-30, lt=1)] = DEFAULT_ERROR
    time_limit: Annotated[float, Field(gt=0)] = 600.0  # seconds
    memory_limit: Annotated[float, Field(gt=0)] = 8.0  # GiB


class Entry(Matrix):
    """One `[[data]]` table: a source of inputs."""

    name: str | None = None
    source: str | None = None  # where the data came from, for the reader
    files: _Names | None = None
    strings: _Names | None = None
    generators: (
        Annotated[list[Annotated[str, _one_of("generator", FAMILIES)]], _Some, _Listed] | None
    ) = None
    datasets: _Names | None = None
    format: Annotated[str, _one_of("format", FORMATS)] = "auto"
    encoding: str | None = None
    records: _Names | None = None
    pairs: Annotated[list[_Pair], BeforeValidator(lambda p: [] if p == "all" else p)] = []
    window: Annotated[list[_Count], Field(min_length=2, max_length=2)] | None = None
    alphabets: Annotated[list[Annotated[int, Field(ge=2, le=MAX_ALPHABET)]], _Some, _Listed] = [4]
    expected: dict[_Problem, _Count] = {}
    sha256: _Names | None = None


class Manifest(Matrix):
    """A whole file."""

    version: Literal[1] = 1
    description: str = ""
    data: Annotated[list[Entry], _Some, _Listed]

    def entries(self) -> list[Entry]:
        """The `[[data]]` tables with the defaults filled in."""
        shared = self.model_fields_set & Matrix.model_fields.keys()
        return [
            entry.model_copy(update={k: getattr(self, k) for k in shared - entry.model_fields_set})
            for entry in self.data
        ]


def read_manifest(path: Path, note: Note) -> Manifest:
    """Read and check a manifest, in whatever encoding it was saved."""
    text = decode(read_bytes(path), label(path), None, note)
    try:
        return Manifest.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as fault:
        hint = ""
        if any(word in str(fault) for word in ("escape", "hex value")):
            hint = "\nWrite a Windows path with / or in 'single quotes'."
        elif any(quote in text for quote in "“”‘"):  # noqa: RUF001
            hint = '\nReplace typographic quotes with ".'
        raise Error(f"{label(path)} is not valid TOML: {fault}.{hint}") from None
    except RecursionError:
        raise Error(f"{label(path)} is not valid TOML: it nests too deeply.") from None
    except ValidationError as faults:
        # A misspelt key explains a missing one, so it goes first.
        first = min(faults.errors(), key=lambda each: each["type"] != "extra_forbidden")
        raise Error(f"{label(path)}: {_explain(first)}") from None


def _explain(fault: Any) -> str:
    where = fault["loc"]
    key = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in where if p != "[key]")
    if fault["type"] == "extra_forbidden":
        here, other = (Manifest, Entry) if len(where) == 1 else (Entry, Manifest)
        close = get_close_matches(where[-1].lower(), list(here.model_fields), n=1)
        if where[-1] in other.model_fields:
            fix = f"Move it {'into a' if other is Entry else 'above the first'} [[data]] table."
        else:
            fix = f"Did you mean {close[0]}?" if close else f"Use {', '.join(here.model_fields)}."
        return f"{key[1:]}: unknown key.\n{fix}"
    if fault["type"] == "missing":
        return f"no [[data]] table.\nAdd one with one of: {', '.join(SOURCES)}."
    if fault["type"] == "value_error":
        return f"{key[1:]}: {fault['ctx']['error']}"
    return f"{key[1:]}: {fault['msg'].replace('Input', 'it')}; it is {repr(fault['input'])[:60]}."
