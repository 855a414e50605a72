"""This module defines and reads manifests, the TOML files that describe a benchmark suite.

A manifest has default settings at its top. Below them, each section headed `[[data]]` names one
source of inputs. docs/manifests.md explains the keys. An error names the faulty key and the likely
fix.
"""

import tomllib
from collections.abc import Callable, Collection
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    create_model,
)

from qsubstr.chips.models.names import check_chip
from qsubstr.core.errors import Error, Note
from qsubstr.core.settings import STORED, one_of, type_of
from qsubstr.core.task import MAX_SYMBOLS, PROBLEMS
from qsubstr.inputs.decoding import decode
from qsubstr.inputs.files import FORMATS
from qsubstr.inputs.generators import GENERATORS, MAX_ALPHABET
from qsubstr.inputs.raw import label, read_bytes

MAX_CASES = 200_000
SOURCES = ("files", "table", "strings", "generators", "datasets")


def _checked(check: Callable[[str, Any], object], what: str) -> Callable[[object], object]:
    """Wrap a function that raises our `Error` on a bad value as a validator for Pydantic.

    It is called as `check(what, value)`, where `what` names the value in the message.
    """

    def validate(value: object) -> object:
        try:
            check(what, value)
        except Error as fault:
            raise ValueError(str(fault).replace("\n", " ")) from None
        return value

    return validate


def _one_of(what: str, known: Collection[str]) -> BeforeValidator:
    """Return a Pydantic validator that accepts only the `known` names.

    `what` is the error message's noun for the value, such as "problem".
    """
    return BeforeValidator(_checked(one_of(known), what))


def _seeds(value: object) -> object:
    """Turn a count of seeds, such as 3, into the list [0, 1, 2]. Return other values unchanged."""
    if type(value) is int and not 1 <= value <= MAX_CASES:
        raise ValueError(f"a count of seeds must be from 1 to {MAX_CASES:,}, the limit on cases.")
    return list(range(value)) if type(value) is int else value


_Some = Field(min_length=1)
_Listed = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
_Count = Annotated[int, Field(ge=0)]
_Problem = Annotated[str, _one_of("problem", PROBLEMS)]
_Chip = Annotated[str, BeforeValidator(_checked(check_chip, "chip"))]
_Names = Annotated[list[str], _Some, _Listed]
_Pair = Annotated[list[str], Field(min_length=2, max_length=2)]


def _key(name: str) -> tuple[Any, None]:
    """Return the Pydantic type and default for the run setting `name` in a suite's TOML file.

    If a suite may try several values of the setting, the type is a list.
    """
    setting = STORED[name]
    one: Any = Annotated[type_of(name), AfterValidator(_checked(setting.check, name))]
    return Annotated[list[one], _Some, _Listed] if setting.swept else one, None


KEYS = {name: setting.key or name for name, setting in STORED.items()}
_KEY_TYPES: dict[str, Any] = {key: _key(name) for name, key in KEYS.items()}
_SettingKeys: Any = create_model("_SettingKeys", **_KEY_TYPES)


class Matrix(_SettingKeys, BaseModel):
    """The keys of a benchmark suite's TOML file that choose the solvers, sizes, seeds and limits.

    Every combination of the listed values is run. At the top of the file these keys are defaults,
    which each source of inputs (a section headed `[[data]]`) may override. The class also inherits
    a key for each run setting, such as `circuits`.
    """

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    problems: Annotated[list[_Problem], _Some, _Listed] = list(PROBLEMS)
    solvers: _Names | None = None  # None stands for all of them
    sizes: Annotated[list[Annotated[int, Field(ge=0, le=MAX_SYMBOLS)]], _Some, _Listed] = []
    # Unlike the other settings, seeds may be given as a count, and they seed the generators too.
    seeds: Annotated[list[_Count], _Some, BeforeValidator(_seeds)] = [0]
    devices: Annotated[list[_Chip], _Some, _Listed] = []
    compilers: _Names | None = None  # for the chips in `devices`; by default each SDK's tuned one
    threshold: Annotated[str, _one_of("threshold", ("fixed", "shuffled"))] | None = None
    count_at: Annotated[list[Annotated[int, Field(ge=2, le=2**32)]], _Some, _Listed] = []
    time_limit: Annotated[float, Field(gt=0)] = 600.0  # seconds
    memory_limit: Annotated[float, Field(gt=0)] = 8.0  # GiB

    def choices(self) -> dict[str, list[Any]]:
        """Return the values to try for each run setting that is given, apart from the seed."""
        given = {name: getattr(self, key) for name, key in KEYS.items() if name != "seed"}
        return {
            name: value if STORED[name].swept else [value]
            for name, value in given.items()
            if value is not None
        }


class Entry(Matrix):
    """One source of inputs in a benchmark suite, such as files or a generator, and what to run.

    In the suite's TOML file it is a section headed `[[data]]`, whose keys are the fields here.
    """

    name: str | None = None
    source: str | None = None  # where the data came from, for the reader
    files: _Names | None = None
    table: Annotated[str, _Some] | None = None  # a CSV, TSV or JSON Lines file of instances
    columns: Annotated[list[str], Field(min_length=1, max_length=2), _Listed] | None = None
    id_column: str | None = None
    expected_column: str | None = None
    strings: _Names | None = None
    generators: (
        Annotated[list[Annotated[str, _one_of("generator", GENERATORS)]], _Some, _Listed] | None
    ) = None
    datasets: _Names | None = None
    format: Annotated[str, _one_of("format", FORMATS)] = "auto"
    encoding: str | None = None
    records: _Names | None = None
    all_records: bool = False  # whether all sequences of a file are joined into one input
    pairs: Annotated[list[_Pair], BeforeValidator(lambda p: [] if p == "all" else p)] = []
    window: Annotated[list[_Count], Field(min_length=2, max_length=2)] | None = None
    alphabets: Annotated[list[Annotated[int, Field(ge=2, le=MAX_ALPHABET)]], _Some, _Listed] = [4]
    expected: dict[_Problem, _Count] = {}
    sha256: _Names | None = None


class Manifest(Matrix):
    """A benchmark suite's whole TOML file: default settings, and sources of inputs (`data`)."""

    version: Literal[1] = 1
    description: str = ""
    data: Annotated[list[Entry], _Some, _Listed]

    def entries(self) -> list[Entry]:
        """Return the suite's sources of inputs, each completed with the file's default settings."""
        shared = self.model_fields_set & Matrix.model_fields.keys()
        return [
            entry.model_copy(update={k: getattr(self, k) for k in shared - entry.model_fields_set})
            for entry in self.data
        ]


def read_manifest(path: Path, note: Note) -> Manifest:
    """Read and validate a benchmark suite's TOML file, in whatever encoding it was saved.

    Raise an `Error` that explains one mistake, if it has any.
    """
    return parse_manifest(read_bytes(path), path, note)


def parse_manifest(source: bytes, path: Path, note: Note) -> Manifest:
    """Parse and validate the bytes of a benchmark suite's TOML file.

    A mistake raises an `Error`, in which `path` names the file. `note` tells the user if the
    encoding had to be guessed.
    """
    try:
        text = decode(source, label(path), None, lambda words: note(_as_utf_8(words)))
    except Error as fault:
        raise Error(_as_utf_8(str(fault))) from None
    try:
        manifest: Manifest = Manifest.model_validate(tomllib.loads(text))
        return manifest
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


def _as_utf_8(words: str) -> str:
    """Replace the advice "Give --encoding" in the message `words` by "Save it as UTF-8."

    The message is about a benchmark suite's TOML file, to which that option does not apply.
    """
    return words.partition("Give --encoding")[0] + "Save it as UTF-8."


def _explain(fault: Any) -> str:
    """Turn Pydantic's error on a suite's TOML file into a message with the key and a likely fix."""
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
    if where[-1:] == ("columns",) or where[-2:-1] == ("columns",):
        return f"{key[1:]}: give the names of two columns for lcs, or of one for lps."
    if fault["type"] == "missing":
        return f"no [[data]] table.\nAdd one with one of: {', '.join(SOURCES)}."
    if fault["type"] == "value_error":
        return f"{key[1:]}: {fault['ctx']['error']}"
    return f"{key[1:]}: {fault['msg'].replace('Input', 'it')}; it is {repr(fault['input'])[:60]}."
