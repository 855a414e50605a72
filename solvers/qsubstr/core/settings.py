"""The settings of a run, each declared once, as a field of `Settings`.

The command's flags, the keys of a suite's manifest, the ids of its cases, the fields of stored
records and the labels in tables all follow from these declarations.
"""

from collections.abc import Callable, Collection
from dataclasses import KW_ONLY, dataclass, fields, replace
from functools import partial
from numbers import Real
from typing import Annotated, Any, get_args

from qsubstr.core.errors import Error, choose, whole
from qsubstr.core.external_simulator import SIMULATORS, simulator_named
from qsubstr.core.plugins import UserConstruction, constructions
from qsubstr.core.strands import STRANDS

CIRCUITS = ("paper", "shallow", "narrow", "lean", "lookup")  # see circuits/constructions
CHOOSE_BATCH = ("lookup",)  # those that choose their own batch, unless they are given one
SEARCHES = ("paper", "bisect", "climb")
DEFAULT_ERROR = 1e-6
MAX_ITERATIONS = 10**30  # of one circuit. Counts of its gates must still fit a float.
MAX_SHOTS = 10**8  # or runs, in one call


class _Usual(int):
    """The type of the default batch. That is 1, but can be told from a 1 that the user gave."""


USUAL_BATCH: int = _Usual(1)


def is_given(batch: int | None) -> bool:
    """Return whether a value of the setting `batch` came from the user, and is not its default."""
    return batch is not None and not isinstance(batch, _Usual)


@dataclass(frozen=True, kw_only=True)
class Setting:
    """The description of one field of `Settings`: its help text, its check and where it applies."""

    help: str
    check: Callable[[str, Any], object] = lambda name, value: None  # raises `Error`
    metavar: str = "NAME"
    quantum: bool = False  # classical solvers ignore it, and their records hold null
    optional: bool = False  # only a solver that lists it in `Traits.takes` accepts it
    problems: tuple[str, ...] = ("lcs", "lps")
    question: bool = False  # it changes what counts as a match, and so the optimal length
    key: str | None = None  # its key in a manifest, if that differs from its name
    swept: bool = True  # a manifest may list several values
    labelled: bool = True  # tables name it beside the solver, unless it has its default
    stored: bool = True  # False for a Python object, which has no flag, key or record field


def one_of(known: Collection[str]) -> Callable[[str, Any], object]:
    """Return a check that raises an `Error` unless a setting's value is one of `known`."""
    return partial(choose, known=known)


def check_circuit(what: str, value: object) -> None:
    """Raise an `Error` unless `value` is a construction (a way to build the oracles) or names one.

    `what` names the setting in the message. Plug-ins are loaded only if the name is not built in.
    """
    if isinstance(value, UserConstruction) or value in CIRCUITS:
        return
    if callable(value):
        raise Error(f'{what} takes no bare function.\nGive qsubstr.Construction("mine", build).')
    try:
        choose(what, value, [*CIRCUITS, *constructions()])
    except Error as unknown:
        raise Error(f"{unknown} Your own needs an installed entry point to have a name.") from None


def _check_error(name: str, value: object) -> None:
    if not isinstance(value, Real) or not 1e-30 <= float(value) < 1:
        raise Error(f"{name} must be a probability from 1e-30 up to, but not, 1; got {value!r}.")


def _check_noise(name: str, value: object) -> None:
    if not isinstance(value, Real) or not 0 <= float(value) <= 0.75:
        raise Error(f"{name} must be a probability from 0 to 0.75, not {value!r}.")


def _check_switch(name: str, value: object) -> None:
    if not isinstance(value, bool):
        raise Error(f"{name} must be True or False, not {value!r}.")


def _check_batch(name: str, value: object) -> None:
    if whole(name, value, 1).bit_count() != 1:
        raise Error(f"{name} must be a power of two, such as 1, 4 or 16, not {value!r}.")


def _check_letters(name: str, value: object) -> None:
    if not isinstance(value, str):
        raise Error(f'{name} must be a str of letters, such as "N-", not {value!r}.')


@dataclass(frozen=True)
class Settings:
    """The options of a run other than its inputs and its solver, such as the search and the seed.

    `Task` inherits these fields, and explains each. When you add a field, its default must do what
    runs did without it, so that stored records keep their meaning.
    """

    circuit: Annotated[
        str | UserConstruction | None,  # None asks for the solver's default
        Setting(
            help=f"{', '.join(CIRCUITS)}, or a registered construction.",
            check=check_circuit,
            quantum=True,
            key="circuits",
            labelled=False,
        ),
    ] = None
    search: Annotated[
        str,
        Setting(
            help=f"{', '.join(SEARCHES)}.",
            check=one_of(SEARCHES),
            quantum=True,
            key="searches",
            labelled=False,
        ),
    ] = "climb"
    seed: Annotated[
        int | None,
        Setting(
            help="Makes the run repeatable.", check=whole, metavar="N", key="seeds", labelled=False
        ),
    ] = None
    error: Annotated[
        float,
        Setting(
            help="The allowed chance of a too short answer.",
            check=_check_error,
            metavar="P",
            quantum=True,
            swept=False,
            labelled=False,
        ),
    ] = DEFAULT_ERROR
    noise: Annotated[
        float | None,  # depolarising probability per gate and qubit
        Setting(
            help="Depolarising noise, for bitslice, qiskit and cirq.",
            check=_check_noise,
            metavar="P",
            quantum=True,
            optional=True,
        ),
    ] = None
    sampler: Annotated[
        object | None,
        Setting(help="A sampler of the solver's SDK.", quantum=True, optional=True, stored=False),
    ] = None
    _: KW_ONLY  # the fields above are positional in `Task`, so new ones go below
    strand: Annotated[
        str,
        Setting(
            help="forward, reverse (against the reverse complement) or both.",
            check=one_of(STRANDS),
            problems=("lcs",),
            question=True,
        ),
    ] = "forward"
    complement: Annotated[
        bool,
        Setting(
            help="Find a stretch that equals its own reverse complement.",
            check=_check_switch,
            problems=("lps",),
            question=True,
        ),
    ] = False
    batch: Annotated[
        int | None,  # None if the construction is to choose it
        Setting(
            help="How many shifts or centres one oracle call tests: a power of two. "
            "For lookup it is the block, which is chosen from the lengths if not given.",
            check=_check_batch,
            metavar="B",
            quantum=True,
        ),
    ] = USUAL_BATCH
    mask: Annotated[
        str,
        Setting(
            help="Letters that match nothing, such as N or -.",
            check=_check_letters,
            metavar="LETTERS",
            question=True,
        ),
    ] = ""
    herald: Annotated[
        bool | None,  # None asks for the solver's default
        Setting(
            help="Measure the work qubits on the way, and retry a shot that shows a fault.",
            check=_check_switch,
            quantum=True,
            optional=True,
        ),
    ] = None
    simulator: Annotated[
        str | None,  # None leaves the choice to the solver
        Setting(
            help=f"For qiskit and cirq: {', '.join(SIMULATORS)}, or a registered one.",
            check=lambda name, value: simulator_named(value),
            quantum=True,
            optional=True,
            key="simulators",
        ),
    ] = None

    def __post_init__(self) -> None:
        if not is_given(self.batch):
            vars(self)["batch"] = self._defaults()["batch"]

    def _defaults(self) -> dict[str, Any]:
        """Return each setting's default. That of `batch` depends on the construction."""
        return DEFAULTS | {"batch": None} if self.circuit in CHOOSE_BATCH else DEFAULTS

    def check(self) -> None:
        """Raise an error unless every setting is valid. A `Task` does this when it is made.

        Returns:
            None.

        Raises:
            Error: A setting has an invalid value, or `sampler` is given with `noise` or
                `simulator`.

        Examples:
            >>> import qsubstr
            >>> print(qsubstr.Task("lps", ("abba",), batch=2).check())
            None
        """
        defaults = self._defaults()
        for name, value in self.values().items():
            if value is not defaults[name]:
                DECLARED[name].check(name, value)
        if self.noise is not None and self.sampler is not None:
            raise Error("give noise or a sampler, not both: a sampler brings its own noise.")
        if self.simulator is not None and self.sampler is not None:
            raise Error("give a simulator or a sampler, not both: each runs the circuits.")

    def values(self) -> dict[str, Any]:
        """Return every setting by name. This raises no errors of its own.

        Returns:
            A dict from each setting's name to its value, defaults included.

        Examples:
            >>> import qsubstr
            >>> qsubstr.Task("lps", ("abba",)).values()["search"]
            'climb'
        """
        return {name: getattr(self, name) for name in DECLARED}

    def changed(self) -> dict[str, Any]:
        """Return the settings that differ from their defaults. This raises no errors of its own.

        Returns:
            A dict from the name of each such setting to its value.

        Examples:
            >>> import qsubstr
            >>> qsubstr.Task("lps", ("abba",), search="climb", seed=1).changed()
            {'seed': 1}
        """
        defaults = self._defaults()
        return {name: value for name, value in self.values().items() if value != defaults[name]}

    def question(self) -> dict[str, Any]:
        """Return the settings that change what counts as a match, unless they have their defaults.

        These are `strand`, `complement` and `mask`. This raises no errors of its own.

        Returns:
            A dict from the name of each such setting to its value.

        Examples:
            >>> import qsubstr
            >>> qsubstr.Task("lps", ("ANNA",), seed=1, mask="N").question()
            {'mask': 'N'}
        """
        return {name: value for name, value in self.changed().items() if name in QUESTION}

    def for_solver(self, default_circuit: str | None) -> "Settings":
        """Return a copy of the settings as they apply to one solver.

        Args:
            default_circuit: The solver's default construction (its way to build the oracles), or
                None for a classical solver.

        Returns:
            A copy in which a missing `circuit` is that default. For a classical solver, a copy in
            which the quantum settings, `sampler` apart, are back at their defaults.

        Raises:
            Error: This is a `Task`, and the copy is no valid one, as with an unknown construction.

        Examples:
            >>> import qsubstr
            >>> task = qsubstr.Task("lps", ("abba",), search="bisect")
            >>> task.for_solver("lean").circuit, task.for_solver(None).search
            ('lean', 'climb')
        """
        if default_circuit:
            return replace(self, circuit=self.circuit or default_circuit)
        return replace(self, **{name: DEFAULTS[name] for name in STORED if STORED[name].quantum})

    def stored(self) -> dict[str, Any]:
        """Return the settings as a benchmark record stores them.

        Call it on the result of `for_solver`. This raises no errors of its own.

        Returns:
            A dict with every setting but `sampler`. If `circuit` is None, as for a classical
            solver, the quantum settings that have their defaults are None.

        Examples:
            >>> import qsubstr
            >>> task = qsubstr.Task("lps", ("abba",))
            >>> [task.for_solver(default).stored()["search"] for default in ("lean", None)]
            ['climb', None]
        """
        shown = STORED if self.circuit else self.changed()
        return {
            name: getattr(self, name) if name in shown or not setting.quantum else None
            for name, setting in STORED.items()
        }

    def label(self) -> str:
        """Return the short text that names these settings beside a solver in tables.

        This raises no errors of its own.

        Returns:
            The construction and the search, then other settings that differ from their defaults,
            `seed` and `error` apart. It is empty for a classical solver's defaults.

        Examples:
            >>> import qsubstr
            >>> qsubstr.Task("lps", ("abba",), circuit="narrow", noise=0.01).label()
            'narrow+climb noise 0.01'
        """
        words = [f"{self.circuit}+{self.search}"] if self.circuit else []
        for name, value in self.changed().items():
            if name in STORED and STORED[name].labelled:
                shown = f"{value:g}" if isinstance(value, float) else value
                switch = name if value else f"no-{name}"
                words.append(switch if isinstance(value, bool) else f"{name} {shown}")
        return " ".join(words)


_FIELDS: dict[str, Any] = {field.name: field for field in fields(Settings)}
DECLARED: dict[str, Setting] = {name: get_args(field.type)[1] for name, field in _FIELDS.items()}
DEFAULTS: dict[str, Any] = {name: field.default for name, field in _FIELDS.items()}
STORED = {name: setting for name, setting in DECLARED.items() if setting.stored}
QUESTION = [name for name, setting in DECLARED.items() if setting.question]


def type_of(name: str) -> Any:
    """Return the type of the named setting's values. Of a union such as `int | None`, the first."""
    declared = get_args(_FIELDS[name].type)[0]
    return (get_args(declared) or [declared])[0]
