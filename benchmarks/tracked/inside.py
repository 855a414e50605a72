"""Watching functions inside qsubstr, for the few benchmarks that the public API cannot serve."""

import pkgutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch


def inner(name: str) -> Any:
    """Return the object of that dotted name. Skip the case if the commit under test lacks it."""
    try:
        return pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        raise NotImplementedError(f"this commit has no {name}") from None


@contextmanager
def watching(name: str, note: Callable[..., Any]) -> Iterator[list[Any]]:
    """Provide a list that gets an item for each call of the named function, which runs as usual.

    The item is what `note` returns, given the call's result and its positional arguments.
    """
    original, notes = inner(name), list[Any]()

    def watched(*arguments: Any, **keywords: Any) -> Any:
        result = original(*arguments, **keywords)
        notes.append(note(result, *arguments))
        return result

    with patch(name, watched):
        yield notes
