"""`highway-verify worst-case`: how far from the optimum an algorithm can be."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from highway_verify.cli.options import (
    AlgorithmName,
    NoWholeCycle,
    Priced,
    Reading,
    TopologyName,
    chosen_algorithm,
    option,
    parse_items,
    parse_valuations,
)
from highway_verify.cli.output import Exit, JsonFlag, console, print_json
from highway_verify.model.errors import InputError

if TYPE_CHECKING:
    from highway_verify.model import instance


def worst_case(
    context: typer.Context,
    algorithm: AlgorithmName,
    items: Annotated[str, option("N|any", "The number of items. Default: 3.")] = "3",
    valuations: Annotated[
        str, option("LIST", "Such as 1,2,3 or 1..6. Its ends are s and l. Default: 1.")
    ] = "1",
    topology: TopologyName = None,
    reading: Reading = None,
    priced: Priced = None,
    no_whole_cycle: NoWholeCycle = False,
    save: Annotated[
        Path | None, option("FILE", "With --items any: write the certificate for `check`.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the exact supremum of Opt/E, for any number of customers."""
    from highway_verify.expectation.errors import DisagreementError
    from highway_verify.report.progress import showing_progress
    from highway_verify.report.worst_case.fixed_items import print_worst_case, worst_case_to_json
    from highway_verify.spaces.space import MAX_ITEMS, Space
    from highway_verify.worst_case import fixed_items as programs

    chosen = context.with_resource(chosen_algorithm(algorithm, reading, topology))
    fixed = parse_items(items)
    if save and fixed is not None:
        raise InputError("--save goes with --items any; here --json has the instance")
    space = Space(
        chosen.topology,
        MAX_ITEMS if fixed is None else fixed,
        valuations=sorted(parse_valuations(valuations)),
        priced=cast("instance.Priced | None", priced),
        whole_cycle=not no_whole_cycle,
    )
    if fixed is None:
        from highway_verify.cli.any_size import worst_case_at_any_size

        worst_case_at_any_size(chosen, space, save, as_json)
        return
    try:
        with showing_progress(console(stderr=True), "worst-case") as progress:
            worst = programs.worst_case(chosen, space, progress)
    except DisagreementError as error:
        console(stderr=True).print(f"No result: {error}.")
        raise typer.Exit(Exit.UNDECIDED) from None
    if as_json:
        print_json(worst_case_to_json(worst, chosen))
    else:
        print_worst_case(worst, chosen, console())
