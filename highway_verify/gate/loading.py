"""Find the function that FILE.py:FUNCTION or module:function names. This runs the user's code."""

import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from inspect import signature
from pathlib import Path
from random import Random
from types import ModuleType
from typing import Any, TypeAlias

from highway_verify.gate.fault import describe_error
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance

Function: TypeAlias = Callable[[Instance, Random], Any]


@dataclass(frozen=True)
class Shipped:
    """A function of this process, pickled or named, for another with the same module `paths`."""

    name: str
    paths: list[str]
    function: bytes | str


Target: TypeAlias = str | Function | Shipped


def shipped(target: Target) -> Target:
    """In a form that a fresh interpreter can load.

    It takes along what it uses of its module, as that is now, unless that cannot be copied.
    """
    if not callable(target):
        return target
    import cloudpickle

    name, module = name_of(target), sys.modules.get(getattr(target, "__module__", ""))
    with suppress(Exception):
        if module:
            cloudpickle.register_pickle_by_value(module)
        try:
            return Shipped(name, sys.path, cloudpickle.dumps(target))
        finally:
            if module:
                cloudpickle.unregister_pickle_by_value(module)
    short = name.rpartition(":")[2]
    if getattr(module, short, None) is not target or not getattr(module, "__file__", None):
        raise InputError(f"{name} cannot be loaded in another process")
    assert module
    # A script would run again from the top.
    if module.__name__ == "__main__":
        raise InputError(f"{name} belongs to a script")
    return Shipped(name, sys.path, f"{module.__file__}:{short}")


def split_target(target: str) -> tuple[str, str]:
    place, _, name = target.rpartition(":")
    if not place or not all(part.isidentifier() for part in name.split(".")):
        raise InputError(f"{target!r} is not of the form FILE.py:FUNCTION or module:function")
    return place, name


def name_of(target: Target) -> str:
    """A function's name as FILE.py:FUNCTION, as far as it has one."""
    if isinstance(target, str):
        return target
    if isinstance(target, Shipped):
        return target.name
    return f"{getattr(target, '__module__', '')}:{getattr(target, '__qualname__', 'function')}"


def load(target: Target) -> Function:
    if isinstance(target, Shipped):
        sys.path[:] = target.paths
        try:
            target = (
                pickle.loads(target.function)
                if isinstance(target.function, bytes)
                else target.function
            )
        except Exception as error:
            raise InputError(f"cannot load {name_of(target)}: {describe_error(error)}") from None
    function = _look_up(target) if isinstance(target, str) else target
    if not callable(function):
        raise InputError(f"{target} is not a function")
    try:
        signature(function).bind("instance", "rng")
    except TypeError as error:
        raise InputError(f"{name_of(target)} must take (instance, rng): {error}") from None
    except ValueError:
        pass  # Compiled functions may have no signature.
    return function


def _look_up(target: str) -> Any:
    place, name = split_target(target)
    is_file = place.endswith(".py")
    if is_file and not Path(place).is_file():
        raise InputError(f"there is no file {place}")
    sys.path[:0] = [str(Path.cwd())]
    sys.path.append(str(Path.cwd() / "src"))
    try:
        found: Any = _import_file(Path(place).resolve()) if is_file else import_module(place)
    except BaseException as error:
        raise InputError(f"cannot import {place}: {describe_error(error)}") from None
    for part in name.split("."):
        if not hasattr(found, part):
            raise InputError(f"{place} has no function {name}")
        found = getattr(found, part)
    return found


def _import_file(path: Path) -> ModuleType:
    """Import a file so that it finds its siblings, whether by plain or by relative imports."""
    root, packages = path.parent, list[str]()
    while (root / "__init__.py").is_file() and root.name.isidentifier():
        root, packages = root.parent, [root.name, *packages]
    sys.path.insert(0, str(root))
    if packages:
        sys.path.append(str(path.parent))
        module = import_module(".".join(packages + [path.stem] * (path.stem != "__init__")))
        if Path(module.__file__ or "").resolve() != path:
            raise ImportError(f"the name {module.__name__} is taken by {module.__file__}")
        return module
    name = f"gated_{path.stem}" if path.stem in sys.modules else path.stem
    spec = spec_from_file_location(name, path)
    assert spec and spec.loader
    module = sys.modules[name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
