"""The manifest format, and reading one with errors that name the key and the likely fix."""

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
from qsubstr.inputs.generators import FAMILIES, MAX_ALPHABET
from qsubstr.inputs.raw import label, read_bytes

MAX_CASES = 200_000
SOURCES = ("files", "strings", "generators", "datasets")


def _checked(check: Callable[[str, Any], object], what: str) -> Callable[[object], object]:
    """One of our checks as a validator for Pydantic."""

    def validate(value: object) -> object:
        try:
            check(what, value)
        except Error as fault:
            raise ValueError(str(fault).replace("\n", " ")) from None
        return value

    return validate


def _one_of(what: str, known: Collection[str]) -> BeforeValidator:
    return BeforeValidator(_checked(one_of(known), what))


def _seeds(value: object) -> object:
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
    """The type and default of a setting's key."""
    setting = STORED[name]
    one: Any = Annotated[type_of(name), AfterValidator(_checked(setting.check, name))]
    return Annotated[list[one], _Some, _Listed] if setting.swept else one, None


KEYS = {name: setting.key or name for name, setting in STORED.items()}
_KEY_TYPES: dict[str, Any] = {key: _key(name) for name, key in KEYS.items()}
_SettingKeys: Any = create_model("_SettingKeys", **_KEY_TYPES)


class Matrix(_SettingKeys, BaseModel):
    """Defaults at the top of a manifest, which a `[[data]]` table may override."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    problems: Annotated[list[_Problem], _Some, _Listed] = list(PROBLEMS)
    solvers: _Names | None = None  # all
    sizes: Annotated[list[Annotated[int, Field(ge=0, le=MAX_SYMBOLS)]], _Some, _Listed] = []
    # Unlike the other settings, seeds may be a count, and they make a generator's data too.
    seeds: Annotated[list[_Count], _Some, BeforeValidator(_seeds)] = [0]
    devices: Annotated[list[_Chip], _Some, _Listed] = []
    compilers: _Names | None = None  # for `devices`; by default each SDK's tuned one
    threshold: Annotated[str, _one_of("threshold", ("fixed", "shuffled"))] | None = None
    time_limit: Annotated[float, Field(gt=0)] = 600.0  # seconds
    memory_limit: Annotated[float, Field(gt=0)] = 8.0  # GiB

    def choices(self) -> dict[str, list[Any]]:
        """The values of each setting that the manifest gives, seeds apart."""
        given = {name: getattr(self, key) for name, key in KEYS.items() if name != "seed"}
        return {
            name: value if STORED[name].swept else [value]
            for name, value in given.items()
            if value is not None
        }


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
    all_records: bool = False  # each file is one input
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
