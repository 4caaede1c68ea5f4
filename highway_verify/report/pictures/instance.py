"""A picture of an instance with its prices and who pays, as a file or as inline SVG."""

import re
from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

import matplotlib

from highway_verify.files.atomic import write_atomically
from highway_verify.files.tables.places import Places
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.report.pictures.diagram import MAX_ITEMS, MAX_ROWS, draw_diagram
from highway_verify.report.pictures.overview import draw_overview
from highway_verify.report.pictures.payers import payers

# Each format, with the metadata that would make two runs differ switched off.
_FORMATS: dict[str, dict[str, None]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
}


def plot_format(path: Path) -> str:
    """The format that a file's name asks for."""
    if (name := path.suffix.lower().removeprefix(".")) not in _FORMATS:
        raise InputError(f"cannot draw {path}: its name must end in .png, .pdf or .svg")
    return name


def write_plot(
    path: Path,
    instance: Instance,
    prices: Sequence[Number],
    model: PriceModel,
    title: str,
    places: Places | None = None,
) -> None:
    write_atomically(path, _picture(plot_format(path), instance, prices, model, title, places))


def instance_svg(
    instance: Instance, prices: Sequence[Number], model: PriceModel = COUPON, title: str = ""
) -> str:
    """An `<svg>` element on white, with a `viewBox`, to stand in a page beside others."""
    svg = _picture("svg", instance, prices, model, title).decode()
    svg = re.sub(r"<style.*?</style>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    # Groups are numbered alike in every picture, and nothing refers to them.
    return re.sub(r'<g id="[^"]*"', "<g", svg)


def _picture(
    kind: str,
    instance: Instance,
    prices: Sequence[Number],
    model: PriceModel,
    title: str,
    places: Places | None = None,
) -> bytes:
    small = instance.items <= MAX_ITEMS and len(instance.customers) <= MAX_ROWS
    draw = draw_diagram if small else draw_overview
    content = BytesIO()
    salt = repr((instance, prices, title)) if small else title
    with matplotlib.rc_context(
        {"svg.fonttype": "none", "svg.hashsalt": salt, "text.parse_math": False}
    ):
        figure = draw(instance, prices, payers(instance, prices, model), title, places)
        figure.savefig(content, format=kind, dpi=150, metadata=_FORMATS[kind])
    return content.getvalue()
