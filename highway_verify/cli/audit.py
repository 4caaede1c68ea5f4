"""`highway-verify audit`: a verdict, with its evidence, for each claim."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from highway_verify.cli.output import Exit, JsonFlag, console, print_json

if TYPE_CHECKING:
    from highway_verify.audit.results import Report


def audit(
    targets: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[ID|FILE.py]...",
            help="Claims to audit, or a file of your own claims, which is run. Default: the paper.",
        ),
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 on any refuted claim.")] = False,
    export: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write proofs and counterexamples for `check`."),
    ] = None,
    coq: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the theorems as a Coq project, for `make -C DIR`."),
    ] = None,
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a report page.")] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Give each of the paper's statements a verdict, with its evidence."""
    from highway_verify.audit import export as exporting
    from highway_verify.coq.folder import require_own_folder
    from highway_verify.files.destination import require_writable
    from highway_verify.report.audit.as_json import audit_to_json, junit_cases
    from highway_verify.report.audit.table import print_audit
    from highway_verify.report.junit import write_junit

    if export:
        exporting.require_exportable(export)
    if coq:
        require_own_folder(coq, [export, html, junit])
    for output, other in ((html, junit), (junit, html)):
        if output:
            require_writable(output, [export, other, *(targets or [])])
    report = audited(targets or [])
    if as_json:
        print_json(audit_to_json(report))
    else:
        print_audit(report, console())
    if export:
        exporting.export(report, export)
    if junit:
        write_junit(junit, "highway-verify audit", junit_cases(report, strict))
    code = report.exit_code(strict)
    if html and not _page_agrees(html, report, targets or []):
        code = Exit.VIOLATION
    if coq and not _coq_has_all(coq, report):
        code = code or Exit.UNDECIDED
    raise typer.Exit(code)


def _coq_has_all(folder: Path, report: "Report") -> bool:
    """Write the Coq project, and name each claim that it lacks."""
    from shlex import quote

    from highway_verify.coq.folder import write_files
    from highway_verify.coq.project import project_of

    errors, project = console(stderr=True), project_of(report)
    for sentence in project.left_out:
        errors.print(f"Coq: {sentence}")
    if project.theorems:
        write_files(project.files, folder)
        errors.print(f"Theorems stated in {folder / 'Statements.v'}: {len(project.theorems)}")
        errors.print(f"To have Coq check them: make -C {quote(str(folder))}", soft_wrap=True)
    else:
        errors.print(f"Nothing was written to {folder}, since no claim has a theorem.")
    return project.complete


def _page_agrees(path: Path, report: "Report", targets: Sequence[str]) -> bool:
    """Write the page. Its worst cases are one more check on the bounds, and may contradict them."""
    from highway_verify.report.audit.table import print_section
    from highway_verify.report.html.page import write_page

    errors = console(stderr=True)
    errors.print(f"Drawing {path}")
    problems = write_page(path, report, targets)
    print_section(errors, "NOT AS EXPECTED", problems)
    return not problems


def audited(targets: Sequence[str], drop_assumptions: bool = False) -> "Report":
    """Run with progress on standard error, where anything that a user's file prints goes too."""
    import sys
    from contextlib import redirect_stdout

    from highway_verify.proofs.index import audit_claims
    from highway_verify.report.progress import showing_progress
    from highway_verify.workers import WorkerLostError

    with redirect_stdout(sys.stderr):
        try:
            with showing_progress(console(stderr=True), "audit") as progress:
                return audit_claims(targets, progress, drop_assumptions)
        except WorkerLostError as error:
            console(stderr=True).print(f"The audit is undecided, because {error}.")
            raise typer.Exit(Exit.UNDECIDED) from None
