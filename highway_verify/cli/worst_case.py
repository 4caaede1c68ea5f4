"""`highway-verify worst-case`: how far from the optimum an algorithm can be."""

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
    parse_valuations,
)
from highway_verify.cli.output import Exit, JsonFlag, console, print_json

if TYPE_CHECKING:
    from highway_verify.model import instance


def worst_case(
    context: typer.Context,
    algorithm: AlgorithmName,
    items: Annotated[int, option("N", "The number of items. Default: 3.")] = 3,
    valuations: Annotated[
        str, option("LIST", "Such as 1,2,3 or 1..6. Its ends are s and l. Default: 1.")
    ] = "1",
    topology: TopologyName = None,
    reading: Reading = None,
    priced: Priced = None,
    no_whole_cycle: NoWholeCycle = False,
    as_json: JsonFlag = False,
) -> None:
    """Find the exact supremum of Opt/E, for any number of customers."""
    from highway_verify.expectation.errors import DisagreementError
    from highway_verify.report.progress import showing_progress
    from highway_verify.report.worst_case.fixed_items import print_worst_case, worst_case_to_json
    from highway_verify.spaces.space import Space
    from highway_verify.worst_case import fixed_items as programs

    chosen = context.with_resource(chosen_algorithm(algorithm, reading, topology))
    space = Space(
        chosen.topology,
        items,
        valuations=sorted(parse_valuations(valuations)),
        priced=cast("instance.Priced | None", priced),
        whole_cycle=not no_whole_cycle,
    )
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
