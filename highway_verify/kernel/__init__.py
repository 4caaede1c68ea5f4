"""The only code that can make a theorem."""

# `terms` and `notation` import each other, and this is the order that works.
from highway_verify.kernel import terms as terms
