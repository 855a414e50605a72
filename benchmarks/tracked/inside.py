"""Access to qsubstr's internals, for the few benchmarks that the public API cannot serve."""

import pkgutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch


def inner(name: str) -> Any:
    """Import and return an internal object of qsubstr by its dotted name.

    If the commit under test lacks it, raise `NotImplementedError`, which skips the benchmark case.
    """
    try:
        return pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        raise NotImplementedError(f"this commit has no {name}") from None


@contextmanager
def watching(name: str, note: Callable[..., Any]) -> Iterator[list[Any]]:
    """Record the calls of the function with this dotted name, in the list that `with` provides.

    The function runs as usual. Each call adds what `note` returns, given the call's result and its
    positional arguments.
    """
    original, notes = inner(name), list[Any]()

    def watched(*arguments: Any, **keywords: Any) -> Any:
        result = original(*arguments, **keywords)
        notes.append(note(result, *arguments))
        return result

    with patch(name, watched):
        yield notes
