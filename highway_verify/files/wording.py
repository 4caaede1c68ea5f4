"""Pieces of the messages that name a fault in a file."""

from collections.abc import Iterator
from contextlib import contextmanager

from highway_verify.model.errors import InputError


def quoted(value: object) -> str:
    """A value from a file, short and with its control characters escaped."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    text = repr(value)
    return text if len(text) <= 40 else f"{text[:30]}...{text[-5:]}"


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place before the message of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
