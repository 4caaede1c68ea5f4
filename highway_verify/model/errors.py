"""The errors that a user can cause, and can mend."""

from collections.abc import Mapping
from types import UnionType
from typing import TypeAlias

# The types that an argument may have, and those types in words.
Kinds: TypeAlias = Mapping[str, tuple[type | UnionType, str]]


class InputError(ValueError):
    """Bad input. The message names the cause and the place; the command line exits 2."""


class HypothesisError(InputError):
    """An instance lies outside what an algorithm assumes."""


class MissingExtraError(InputError):
    """An optional dependency is needed and not installed."""

    @classmethod
    def naming(cls, extra: str, purpose: str) -> "MissingExtraError":
        return cls(
            f"{purpose} needs the '{extra}' extra. "
            f"In a clone of highway-verify, run: pip install '.[{extra}]'"
        )


def require_kinds(options: object, kinds: Kinds) -> None:
    """Refuse an attribute of `options` that has none of its types."""
    for name, (allowed, words) in kinds.items():
        if not isinstance(value := getattr(options, name), allowed):
            raise InputError(f"{name} must be {words}, not {value!r}")
