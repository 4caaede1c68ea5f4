"""`--items any`, for `worst-case` and `search`."""

import json
from collections.abc import Mapping
from math import inf
from pathlib import Path

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.bounds.bound import Bound
from highway_verify.cli.output import Exit, console, print_json
from highway_verify.expectation.interpreter import follows_its_plan
from highway_verify.files.atomic import write_atomically
from highway_verify.files.destination import require_writable
from highway_verify.model.errors import InputError
from highway_verify.report.progress import showing_progress
from highway_verify.report.search import any_size as search_report
from highway_verify.report.search.text import titled
from highway_verify.report.worst_case.any_size import certificate_to_json, print_certificate
from highway_verify.spaces.space import Space
from highway_verify.worst_case.any_size.certificate import certify
from highway_verify.worst_case.any_size.deciding import decide, quick_refutation
from highway_verify.worst_case.any_size.layout import Group, lay_out
from highway_verify.worst_case.any_size.subject import Subject, require_sizeless


def worst_case_at_any_size(
    algorithm: Algorithm, space: Space, save: Path | None, as_json: bool
) -> None:
    if save:
        require_writable(save)
    certificate = certify(_subject(algorithm, space), space.valuations)
    data = certificate_to_json(certificate, algorithm) if save or as_json else {}
    if as_json:
        print_json(data)
    else:
        print_certificate(certificate, algorithm, console())
    if save:
        _save(save, data)


def search_at_any_size(
    algorithm: Algorithm,
    bound: Bound,
    space: Space,
    time_limit: float | None,
    save: Path | None,
    as_json: bool,
) -> Exit:
    subject = _subject(algorithm, space)
    if save:
        require_writable(save)
    require_sizeless(bound)
    bound.require_defined(space)
    family = space.valuations, space.single_valuation
    with showing_progress(console(stderr=True), "search") as progress:
        decision = decide(subject, bound, *family, time_limit or inf, progress)
    coverage = search_report.coverage_of(decision, subject, *family)
    if as_json:
        asked = {"algorithm": algorithm.name, "reading": algorithm.reading, "bound": bound.text}
        asked |= {"model": "coupon", "engine": "any-size"}
        print_json(asked | search_report.decision_to_json(decision, coverage))
    else:
        claim = f"Opt/E <= {bound.text} for {subject.name} in the coupon model"
        search_report.print_decision(decision, coverage, claim, console())
    if save and decision.refutation:
        _save(save, decision.refutation.to_json())
    return Exit.of_search(decision.verdict)


def notes_on_larger_instances(algorithm: Algorithm, bound: Bound, space: Space) -> tuple[str, ...]:
    """A note if an instance of some size, on the valuations of the space, breaks the bound."""
    try:
        subject = _subject(algorithm, space)
        found = quick_refutation(subject, bound, space.valuations, space.single_valuation)
    except InputError:  # The plan or the bound is outside the class, which is no fault here.
        return ()
    return (search_report.larger_instances_note(found),) if found else ()


def _subject(algorithm: Algorithm, space: Space) -> Subject:
    """All that follows rests on the plan, so the function is first run beside it."""
    subject = Subject(titled(algorithm), algorithm.plan, space.priced, space.whole_cycle)
    s, l = space.valuations[0], space.valuations[0 if subject.plan.single_valuation else -1]
    for network in subject.networks:
        kinds = network.kinds[:2]
        groups = [Group(kind, w, l // w, 4) for kind in kinds for w in (s, l)]
        if not follows_its_plan(algorithm, lay_out(network, groups, scattered=False).instance):
            raise InputError(f"{algorithm.name} does not return the prices that its steps make")
    return subject


def _save(path: Path, data: Mapping[str, object]) -> None:
    """One key a line, since an instance may have 100,000 customers."""
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in data.items())
    write_atomically(path, f"{{\n{lines}\n}}\n")
    console(stderr=True).print(f"Saved to {path}", soft_wrap=True)
