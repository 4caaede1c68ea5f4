"""An audit in the terminal: a table of verdicts, then what they mean for the paper."""

from collections import Counter
from collections.abc import Iterable, Sequence
from textwrap import fill, indent

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.results import PAPER, PAPER_VERSION, Report, Result

_COLOURS = {"proved": "green", "conditional": "cyan", "refuted": "bold red", "unknown": "magenta"}
HEADINGS = {
    "paper": "The paper's statements",
    "amendment": "Repairs and sharper results (not in the paper)",
    "user": "Your claims",
}
_METHODS = {"z3": "Z3", "sympy": "SymPy", "exhaustive": "sweep", "hypothesis": "fuzz"}


def styled(verdict: str) -> Text:
    return Text(verdict, _COLOURS.get(verdict, "yellow"))


def print_bullets(console: Console, lines: Iterable[str]) -> None:
    """An entry's first line is wrapped. Any more are formulas, and keep their layout."""
    for line, _, formulas in (each.partition("\n") for each in lines):
        wrapped = fill(
            line, console.width, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False
        )
        console.print(f"{wrapped}\n{indent(formulas, '  ')}".rstrip(), soft_wrap=True)


def print_section(console: Console, heading: str, lines: Sequence[str]) -> None:
    if lines:
        console.print(Text(f"\n{heading}", "bold"))
        print_bullets(console, lines)


def caveats(results: Iterable[Result]) -> list[Result]:
    """The paper's statements that hold, and have a finding to be read with the verdict."""
    return [r for r in results if r.group == "paper" and r.verdict != "refuted" and r.finding]


def fair_count(results: Iterable[Result]) -> str:
    """What must be said beside the number of refuted statements, if anything."""
    refuted = {r.claim.id: r.claim for r in results if r.verdict == "refuted"}
    return " ".join(
        f"Of the refuted, {claim.id} only inherits the failure of {claim.inherits}, and is no "
        "error of its own."
        for claim in refuted.values()
        if isinstance(claim, PaperClaim) and claim.inherits in refuted
    )


def print_audit(report: Report, console: Console) -> None:
    if any(result.group != "user" for result in report.results):
        console.print(Text(PAPER, "bold"))
        console.print(f"({PAPER_VERSION})")
    for group, heading in HEADINGS.items():
        if results := [result for result in report.results if result.group == group]:
            console.print(Text(f"\n{heading}", "bold"))
            console.print(_table(results))
    print_section(console, "What is wrong in the paper", _errors(report))
    print_section(console, "What holds as we read it", [r.finding for r in caveats(report.results)])
    amendments = [r for r in report.results if r.group == "amendment" and r.finding]
    print_section(console, "What holds instead", [f"{r.claim.id}: {r.finding}" for r in amendments])
    problems = [f"{r.claim.id}: {problem}" for r in report.results for problem in r.problems]
    print_section(console, "NOT AS EXPECTED", problems)
    console.print(f"\n{_tally(report)}")
    console.print("For the details of one, run: highway-verify explain ID")


def _table(results: Sequence[Result]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=0)
    for heading in ("id", "about", "verdict", "evidence"):
        table.add_column(heading, overflow="fold", no_wrap=heading == "verdict")
    for result in results:
        verdict = styled(result.verdict) + ("" if result.standing == "pass" else " (!)")
        table.add_row(Text(result.claim.id), Text(result.claim.title), verdict, _backing(result))
    return table


def _backing(result: Result) -> Text:
    """The method that refuted the claim, or all those that bear it out."""
    agreeing = [e for e in result.evidence if e.status not in ("failed", "unknown")]
    if result.verdict == "refuted":
        finder = next(e for e in agreeing if e.status == "refuted")
        return Text(f"found by {_METHODS[finder.method]}")
    methods = {evidence.method for evidence in agreeing}
    return Text(" ".join(name for key, name in _METHODS.items() if key in methods))


def _errors(report: Report) -> list[str]:
    lines = []
    for result in report.results:
        claim = result.claim
        if result.verdict == "refuted" and result.finding and isinstance(claim, PaperClaim):
            lines.append(f"{result.finding} Repair: {claim.repair}.")
    if noted := [r.claim.id for r in report.results if r.notes and r.verdict != "refuted"]:
        lines.append(f"Slips that change no result are noted under {', '.join(noted)}.")
    return lines


def _tally(report: Report) -> str:
    counts = Counter(result.verdict for result in report.results)
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
    surprises = sum(result.standing != "pass" for result in report.results)
    expectation = f"{surprises} not as expected" if surprises else "all as expected"
    lines = [f"{verdicts}; {expectation} ({report.seconds:.0f} s)."]
    lines += filter(None, [fair_count(report.results)])
    for cause in dict.fromkeys(c for result in report.results for c in result.conditional_on):
        claims = (result.claim.id for result in report.results if cause in result.conditional_on)
        lines.append(f"Conditional on the cited result {cause}: {', '.join(claims)}.")
    return "\n".join(lines)
