"""What is asked about: a plan, and the networks that it runs on."""

from dataclasses import dataclass
from typing import Any

from highway_verify.bounds.bound import Bound
from highway_verify.model.instance import Priced
from highway_verify.steps.plan import Plan, plan_to_json
from highway_verify.worst_case.any_size.kinds import Network
from highway_verify.worst_case.any_size.menu import Menu, OutOfClassError, menu_of


@dataclass(frozen=True)
class Subject:
    """`priced` is None for trees of both kinds. A plan outside the class is refused at once."""

    name: str
    plan: Plan
    priced: Priced | None = None
    whole_cycle: bool = True

    def __post_init__(self) -> None:
        self.menu(1)

    def menu(self, s: int) -> Menu:
        return menu_of(self.plan, s, self.name)

    @property
    def networks(self) -> list[Network]:
        if self.plan.topology != "tree":
            return [Network(self.plan.topology, None, self.whole_cycle)]
        both: tuple[Priced, ...] = ("edges", "vertices")
        return [Network("tree", priced) for priced in both if self.priced in (None, priced)]

    def describe(self) -> str:
        if self.priced:
            return f"trees of any size with their {self.priced} priced"
        spared = "" if self.whole_cycle else " in which nobody wants the whole cycle"
        return f"{self.plan.topology}s of any size{spared}"

    def to_json(self) -> dict[str, Any]:
        return {"algorithm": self.name, "plan": plan_to_json(self.plan)}


def require_sizeless(bound: Bound) -> None:
    if sizes := sorted(bound.tree.variables() - {"r", "s", "l"}):
        raise OutOfClassError(
            f"the bound {bound.text!r} depends on {' and '.join(sizes)}, and a bound for every "
            "size can use only r, s and l; give --items a number instead"
        )
