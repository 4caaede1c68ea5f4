"""The three ways in which a check can fail to pass."""


class Rejected(Exception):
    """The evidence is well formed and wrong. Exit code 1."""


class Unreadable(Exception):
    """The input is malformed. Exit code 2."""


class Undecided(Exception):
    """The check could not be finished, so it says nothing either way. Exit code 3."""
