"""Why an expected profit could not be given."""

from highway_verify.model.instance import Instance
from highway_verify.model.plain_data import instance_to_json


class TooLargeError(Exception):
    """An algorithm has too many outcomes at this size for an exact expectation."""


class DisagreementError(Exception):
    """What was derived from a plan does not match the algorithm's own function."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.instance = instance

    def __str__(self) -> str:
        return (
            "the algorithm's function does not match the form in which it was searched, "
            f"on {instance_to_json(self.instance)}"
        )
