"""Breaking a formula into lines, and naming its long repeated parts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple, TypeAlias

_INDENT = 2
_LONG = 70


class Lines(NamedTuple):
    """Pieces that each start a line if they do not fit on one. `aligned` ones are not indented.

    With `parameters`, the bound variables in it, the whole may be given a name.
    """

    pieces: Sequence["Piece"]
    aligned: bool = False
    parameters: Sequence[str] | None = None


# Text, or pieces that follow each other, or `Lines`.
Piece: TypeAlias = str | tuple["Piece", ...] | Lines


def bracketed(opening: Piece, inside: Piece, closing: str, gap: str = "") -> Lines:
    return Lines([opening, (gap, inside, closing)])


def listed(pieces: Sequence[Piece]) -> Lines:
    last = len(pieces) - 1
    return Lines([(" " * (k > 0), piece, "," * (k < last)) for k, piece in enumerate(pieces)], True)


def _parts(piece: Piece) -> Sequence[Piece]:
    return () if isinstance(piece, str) else piece.pieces if isinstance(piece, Lines) else piece


def _within(piece: Piece) -> Iterator[Piece]:
    yield piece
    for part in _parts(piece):
        yield from _within(part)


def flat(piece: Piece) -> str:
    return "".join(part for part in _within(piece) if isinstance(part, str))


def _fits(piece: Piece, room: int) -> bool:
    lengths = accumulate(len(part) for part in _within(piece) if isinstance(part, str))
    return all(length <= room for length in lengths)


def with_repeats_named(whole: Piece) -> list[Piece]:
    """The formula, then a line "where #1 = ..." for each long part that recurs."""
    nameable = (p for p in _within(whole) if isinstance(p, Lines) and p.parameters is not None)
    times = Counter(map(flat, nameable))
    names: dict[str, tuple[str, Piece]] = {}

    def shortened(piece: Piece) -> Piece:
        if not isinstance(piece, Lines):
            return piece if isinstance(piece, str) else tuple(map(shortened, piece))
        if piece.parameters is None or times[text := flat(piece)] < 2 or len(text) < _LONG:
            return piece._replace(pieces=[*map(shortened, piece.pieces)])
        arguments = f"({', '.join(piece.parameters)})" if piece.parameters else ""
        return names.setdefault(text, (f"#{len(names) + 1}{arguments}", piece))[0]

    return [shortened(whole), *(Lines([f"where {n} =", (" ", p)]) for n, p in names.values())]


def laid_out(piece: Piece, width: int) -> str:
    lines = [""]

    def write(part: Piece) -> None:
        line = lines[-1]
        if isinstance(part, str) or _fits(part, width - len(line)):
            lines[-1] += flat(part) if line.strip() else flat(part).lstrip()
            return
        aligned = isinstance(part, Lines) and part.aligned and not line.strip()
        indent = len(line) - len(line.lstrip()) + (0 if aligned else _INDENT)
        for position, each in enumerate(_parts(part)):
            if position and isinstance(part, Lines):
                lines.append(" " * min(indent, width // 2))
            write(each)

    write(piece)
    return "\n".join(lines)
