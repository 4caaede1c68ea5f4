"""The worst case of a plan over any number of items and customers: see docs/worst-cases.md."""
