"""What `solve` found, and its JSON form."""

from dataclasses import asdict, dataclass
from decimal import ROUND_FLOOR, Context
from fractions import Fraction

from highway_verify.chance.sampling import Estimate
from highway_verify.expectation.run import Run
from highway_verify.files.tables.places import Places
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact, show
from highway_verify.model.pricing import PriceModel
from highway_verify.optimum.solution import Solution
from highway_verify.report.solve.guarantee import Guarantee, guarantee_of


@dataclass(frozen=True)
class Answer:
    """`priced` is an algorithm's run or the optimum itself. `best` is None if it was not sought."""

    instance: Instance
    model: PriceModel
    priced: Run | Solution
    best: Solution | None
    places: Places | None = None

    @property
    def name(self) -> str:
        return self.priced.algorithm.name if isinstance(self.priced, Run) else "optimum"

    @property
    def upper_bound(self) -> Number:
        return self.best.upper_bound if self.best else self.instance.reduced().total_valuation

    @property
    def lower_bound(self) -> Number:
        """The most that some prices are known to earn. Some outcome earns its mean or more."""
        known = [self.priced.profit, self.best.profit if self.best else 0]
        if isinstance(self.priced, Run):
            mean = self.priced.expected
            known.append(_below(mean.mean) if isinstance(mean, Estimate) else mean)
        return max(known)

    @property
    def optimum(self) -> Number | None:
        return self.upper_bound if self.lower_bound == self.upper_bound else None

    @property
    def optimal(self) -> bool:
        """Whether the prices are known to be the best."""
        forbidden = isinstance(self.priced, Run) and self.priced.forbidden
        return not forbidden and self.priced.profit == self.upper_bound

    @property
    def selling_prices(self) -> list[Number] | None:
        if self.instance.costs is None:
            return None
        return [p + cost for p, cost in zip(self.priced.prices, self.instance.costs, strict=True)]


def _below(mean: float) -> Number:
    """Six digits of a mean of profits, rounded down by more than its floating-point error."""
    return exact(Fraction(Context(6, ROUND_FLOOR).create_decimal(mean - abs(mean) * 1e-12)))


def answer_to_json(answer: Answer) -> dict[str, object]:
    priced, best, selling = answer.priced, answer.best, answer.selling_prices
    discount_bound = answer.model.discount_bound
    upper_bound, places = answer.upper_bound, answer.places
    return {
        "algorithm": answer.name,
        "model": answer.model.name,
        "discount_bound": None if discount_bound is None else show(discount_bound),
        "topology": answer.instance.topology,
        "prices": [show(price) for price in priced.prices],
        "places": None if places is None else list(places.names),
        "segments": None if places is None else [list(ends) for ends in places.segments],
        "selling_prices": None if selling is None else [show(price) for price in selling],
        "profit": show(priced.profit),
        "expected_profit": show(priced.profit),
        "estimate": None,
        "optimal": answer.optimal,
        "optimum": None if answer.optimum is None else show(answer.optimum),
        "lower_bound": show(answer.lower_bound),
        "upper_bound": show(upper_bound),
        "gap": show(exact(upper_bound - priced.profit)),
        "attained": answer.optimum is not None or (best.attained if best else None),
        "method": best.method if best else None,
        "rests_on": best.rests_on if best else "exact arithmetic",
        "certified": best is not None and best.rests_on == "certificate",
        "guarantee": None,
        **(_run_to_json(priced, answer) if isinstance(priced, Run) else {}),
    }


def _run_to_json(run: Run, answer: Answer) -> dict[str, object]:
    fields: dict[str, object] = {
        "reading": run.algorithm.reading,
        "seed": run.seed,
        "unit": show(run.unit),
        "valuation": None if run.valuation is None else show(run.valuation),
        "allowed": run.forbidden is None,
        "cut": None,
    }
    if cut := run.sdp:
        fields["cut"] = {
            "size": cut.size,
            "sdp_bound": float(cut.bound),
            "certified_bound": show(cut.bound),
            "ratio": show(exact(cut.ratio)),
            "certified": cut.certified,
        }
    if isinstance(run.expected, Estimate):
        fields |= {"expected_profit": None, "estimate": asdict(run.expected)}
    else:
        fields["expected_profit"] = show(run.expected)
    guarantee = guarantee_of(run, answer.instance, answer.model)
    if isinstance(guarantee, Guarantee):
        fields["guarantee"] = {
            "bound": guarantee.bound,
            "value": float(guarantee.value),
            "r": show(guarantee.r),
            "claim": guarantee.claim,
            "caveat": guarantee.caveat,
        }
    return fields
