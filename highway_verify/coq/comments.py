"""Anybody's words as a Coq comment."""

import re
from textwrap import fill

WIDTH = 120


def comment(words: str, indent: str = "") -> str:
    """Nothing in the words can end the comment, open another, or start a string within it."""
    plain = "".join(c if c.isprintable() else " " for c in words).replace('"', "'")
    plain = re.sub(r"(?<=\()(?=\*)|(?<=\*)(?=\))", " ", plain).replace(" *", "\0*")
    text = fill(
        f"(*\0{plain}\0*)",
        WIDTH,
        initial_indent=indent,
        subsequent_indent=f"{indent}   ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    return text.replace("\0", " ")
