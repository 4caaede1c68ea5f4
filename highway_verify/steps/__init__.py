"""The building blocks of algorithms. A function made of these alone has a plan."""

from highway_verify.steps.assumptions import assumes
from highway_verify.steps.best_of import best_multiple, best_scale, most_profitable
from highway_verify.steps.coins import derandomize
from highway_verify.steps.last_item import price_last_item, price_outside_last_item
from highway_verify.steps.sums import best_top, cut_sums, draw_sums, prices_from_sums

__all__ = [
    "assumes",
    "best_multiple",
    "best_scale",
    "best_top",
    "cut_sums",
    "derandomize",
    "draw_sums",
    "most_profitable",
    "price_last_item",
    "price_outside_last_item",
    "prices_from_sums",
]
