"""Send a file or a folder of evidence to the check that fits it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .any_size.counterexample import check_any_size_counterexample
from .any_size.worst_case import check_any_size_worst_case
from .claim_counterexample import check_claim_counterexample
from .counterexample import check_counterexample
from .errors import Rejected, Undecided, Unreadable
from .fields import brief, check_format, load_json
from .gate_failure import check_gate_failure

SOLVERS = ("cvc5", "z3")
_REFUTATIONS: dict[str, Callable[[object], str]] = {
    "counterexample": check_counterexample,
    "any-size-counterexample": check_any_size_counterexample,
    "gate-failure": check_gate_failure,
}


@dataclass(frozen=True)
class Result:
    """`status` is accepted, rejected or undecided."""

    status: str
    lines: list[str]

    @property
    def exit_code(self) -> int:
        return {"accepted": 0, "rejected": 1, "undecided": 3}[self.status]

    def to_json(self) -> dict[str, object]:
        return {"status": self.status, "lines": self.lines}


def check_path(path: Path, solver: str | None = None) -> Result:
    """Only malformed input raises, with `Unreadable`."""
    if solver is not None and solver not in SOLVERS:
        raise Unreadable(f"the solver {brief(solver)} is not one of {', '.join(SOLVERS)}")
    try:
        return Result("accepted", _check(path, solver))
    except Rejected as error:
        return Result("rejected", [f"Rejected: {error}"])
    except Undecided as error:
        return Result("undecided", [f"Undecided: {error}"])
    except MemoryError:
        raise Unreadable(f"there is not enough memory to check {path}") from None
    except OSError as error:
        raise Unreadable(f"cannot read {error.filename or path}: {error.strerror}") from None


def _check(path: Path, solver: str | None) -> list[str]:
    data = None if path.is_dir() else load_json(path)
    kind = data.get("kind") if isinstance(data, dict) else None
    single = kind in (
        "optimality-certificate",
        "cut-certificate",
        "any-size-worst-case",
        *_REFUTATIONS,
    )
    if path.is_dir() or (path.name == "manifest.json" and not single):
        from .proofs import check_export

        return check_export(path if path.is_dir() else path.parent, solver)
    check_format(data)
    if kind == "optimality-certificate":
        from .certificate import check_certificate

        return [check_certificate(data)]
    if kind == "cut-certificate":
        from .cut_certificate import check_cut_certificate

        return [check_cut_certificate(data)]
    if kind == "claim-counterexample":
        return [check_claim_counterexample(data)]
    if kind == "any-size-worst-case":
        return [check_any_size_worst_case(data)]
    if kind in (*_REFUTATIONS,):
        return [_REFUTATIONS[str(kind)](data)]
    inner = data.get("counterexample") if isinstance(data, dict) else None
    if isinstance(inner, dict) and "kind" in inner:  # The output of `search` or `gate`.
        return [_REFUTATIONS.get(str(inner["kind"]), check_counterexample)(inner)]
    raise Unreadable(
        f"{path} holds no evidence: check takes a counterexample, a certificate, "
        "or the folder written by audit --export"
    )
