"""Ever larger planted instances, up to the first failure."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice, repeat
from random import Random
from time import monotonic

from highway_verify.gate.case import Case
from highway_verify.gate.fault import Fault, OutOfTimeError
from highway_verify.gate.large.climb import BULK_SIZE, Climb
from highway_verify.gate.large.neglected import neglected_customers
from highway_verify.gate.large.screen import Screen
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.spaces.planted.family import MAX_SIZE, Family
from highway_verify.spaces.planted.instances import (
    every_kind,
    long_trips,
    on_one_bundle,
    short_trips,
)
from highway_verify.spaces.planted.prices import Planted, priced
from highway_verify.spaces.space import counted

DEFAULT_SECONDS = 40.0
# A size, and how many instances have about that many items and rows.
_LEVELS = ((3, 90), (12, 45), (24, 45), (70, 60), (150, 30), (BULK_SIZE, 90), (MAX_SIZE, 10))
_CROWDS_ON_ONE_BUNDLE = 150
_MOST_HANGS_A_ROUND = 2
_LEAST_A_ROUND = 5


@dataclass
class Growth:
    """`stops` has a sentence for each thing that kept the instances smaller or fewer."""

    cases: list[Case] = field(default_factory=list)
    stops: list[str] = field(default_factory=list)
    failure: Case | None = None

    @property
    def suspects(self) -> list[Case]:
        return [case for case in self.cases if case.status == "undecided"]

    @property
    def reach(self) -> dict[str, int]:
        """The greatest of each measure on any one instance."""
        instances = [case.instance for case in self.cases]
        rows = [row for instance in instances for row in instance.customers]
        return {
            "items": max((instance.items for instance in instances), default=0),
            "rows": max((len(instance.customers) for instance in instances), default=0),
            "valuation": int(max((row.valuation for row in rows), default=0)),
            "count": max((row.count for row in rows), default=0),
        }

    def describe(self) -> str:
        if not self.cases:
            return "No large instance was checked"
        items, rows, valuation, count = self.reach.values()
        return (
            f"Instances reached {counted(items, 'item')}, {counted(rows, 'row')}, a valuation of "
            f"{valuation:,} and a count of {count:,}"
        )


@dataclass
class _Round:
    name: str
    instances: Iterator[Planted]
    size: int
    share: float
    done: int = 0


def _size(items: int, rows: int) -> str:
    return f"{counted(items, 'item')} and {counted(rows, 'row')}"


class _Found(Exception):
    pass


@dataclass
class Grower:
    """Rounds share `seconds`, and a suspect may be pursued up to the sandbox's own deadline.

    Bad prices always fail. Any other fault does only on an instance that `must_work`.
    """

    screen: Screen
    family: Family
    growth: Growth
    seconds: float = DEFAULT_SECONDS
    must_work: Callable[[Instance], bool] = lambda _: False
    advance: Callable[[float], None] = lambda _: None
    _seen: set[Instance] = field(default_factory=set)
    _reported: set[str] = field(default_factory=set)

    def run(self) -> None:
        sandbox, end = self.screen.sandbox, monotonic() + self.seconds
        time_limit, slow = sandbox.time_limit, max(0.5, self.seconds / 80)
        sandbox.time_limit = min(time_limit, 6 * slow)
        climb = Climb(sandbox, self.family, slow, self._judge, self.growth.stops)
        try:
            climb.run()
            self._play_all(list(self._rounds(climb)), climb, end)
        except OutOfTimeError:
            self.growth.stops.append("The time for large instances ran out.")
        except _Found:
            pass
        finally:
            sandbox.time_limit = time_limit

    def _rounds(self, climb: Climb) -> Iterator[_Round]:
        def up_to(size: int) -> Family:
            limits = {m: min(size, climb.reached[m]) for m in ("items", "rows")}
            for measure in ("valuation", "count"):
                # Time that grows with the numbers must leave room for the rows.
                most = climb.reached[measure]
                limits[measure] = max(100, most // size) if measure in climb.slowed_by else most
            return self.family.within(**limits)

        def rng(name: object) -> Random:
            return Random(f"{self.screen.seed} {name}")

        short, bulk = list(short_trips(up_to(9), rng("short"))), up_to(BULK_SIZE)
        yield _Round("single customers on short roads", iter(short), len(short), 1)
        curves = map(on_one_bundle, repeat(bulk), repeat(rng("one bundle")))
        yield _Round("crowds on one bundle", curves, _CROWDS_ON_ONE_BUNDLE, 1.5)
        levels: dict[tuple[int, int], tuple[Family, int]] = {}
        for size, instances in _LEVELS:
            family = up_to(size)
            key = family.items, family.rows
            levels[key] = family, max(instances, levels.get(key, (family, 0))[1])
        for number, (family, instances) in enumerate(levels.values()):
            if number == min(len(levels), len(_LEVELS) - 1) - 1:
                trips = long_trips(bulk, rng("long"))
                yield _Round("single customers of every length", trips, bulk.items, 2)
                neglected = neglected_customers(self.screen.sandbox, bulk, rng("neglected"))
                yield _Round("neglected customers", neglected, 32, 1)
            name = f"instances of about {_size(family.items, family.rows)}"
            share = min(max(family.items, family.rows), BULK_SIZE) * instances / 4000 + 0.5
            yield _Round(name, every_kind(family, rng(number)), instances, share)

    def _play_all(self, rounds: list[_Round], climb: Climb, end: float) -> None:
        """Each round gets its share of the time, and then the unfinished ones get what is left."""
        whole, unfinished = sum(each.share for each in rounds), rounds
        for least in (_LEAST_A_ROUND, 0):
            left, waiting, unfinished = sum(each.share for each in unfinished), unfinished, []
            for each in waiting:
                now = monotonic()
                until, left = now + (end - now) * each.share / left, left - each.share
                for _ in self._play(each, climb):
                    self.advance(sum(r.share * r.done / max(1, r.size) for r in rounds) / whole)
                    if least <= each.done < each.size and monotonic() > until:
                        unfinished.append(each)
                        break
        for each in unfinished:
            self.growth.stops.append(f"Time allowed only {each.done} of the {each.name}.")

    def _play(self, each: _Round, climb: Climb) -> Iterator[None]:
        hangs = 0
        try:
            yield
            for planted in islice(each.instances, each.size - each.done):
                instance, each.done = planted.instance, each.done + 1
                is_new = instance not in self._seen and not climb.avoids(instance)
                self._seen.add(instance)
                if is_new and self.family.admits(instance) and (fault := self._look(planted)):
                    hangs += fault.kind in ("hang", "crash")
                if hangs == _MOST_HANGS_A_ROUND:
                    self.growth.stops.append(f"The other {each.name} were left out.")
                    return
                yield
        except Fault as fault:
            self._note(fault.kind, f"While looking for {each.name}, {fault.message}")

    def _look(self, planted: Planted) -> Fault | None:
        instance = planted.instance
        size = _size(instance.items, len(instance.customers))
        try:
            self.screen.bound.enclosure_on(instance)
        except InputError as error:
            self._note("bound", f"Some instances were left out, since {error}.")
            return None
        case = self.screen.look(planted)
        if case.fault:
            self._judge(instance, case.fault)
            self._note(
                case.fault.kind,
                f"Some instances were left out. On one of {size}, {case.fault.message}",
            )
            return case.fault
        self.growth.cases.append(case)
        if case.status == "fail":
            self.growth.failure = case
            raise _Found
        return None

    def _judge(self, instance: Instance, fault: Fault) -> None:
        if fault.kind == "prices" or (fault.kind != "hang" and self.must_work(instance)):
            best = priced(instance, self.family.model).best
            self.growth.failure = Case(instance, "fail", best, fault=fault)
            self.growth.cases.append(self.growth.failure)
            raise _Found

    def _note(self, kind: str, sentence: str) -> None:
        if kind not in self._reported:
            self._reported.add(kind)
            self.growth.stops.append(sentence)
