"""The versions of what a verdict was computed with."""

import platform
from importlib.metadata import version

from highway_verify.model.version import VERSION


def versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("z3-solver", "sympy", "hypothesis")}
    return {"highway-verify": VERSION, "python": platform.python_version(), **libraries}
