"""`rebarlife assess`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rebarlife.cli.common import CaseFile, PluginFiles, StructureId, open_case, registry_with, say
from rebarlife.cli.renderer import RendererOption, report_written
from rebarlife.garbage import collect_seldom

if TYPE_CHECKING:
    from rebarlife.stages.assessment import Assessment


def assess(
    case: CaseFile,
    output: Annotated[Path | None, typer.Option("-o", "--output", help="The report: a .pdf or .html file.")] = None,
    json: Annotated[str | None, typer.Option(metavar="FILE|-", help="Write the result as JSON; - prints it.")] = None,
    earlier: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="An earlier case, result or PDF report: use its readings, list the changes."),
    ] = None,
    prices: Annotated[Path | None, typer.Option(metavar="FILE", help="A price list: cost the repair options.")] = None,
    options: Annotated[bool, typer.Option("--options", help="Put the repair options in the JSON too.")] = False,
    brief: Annotated[bool, typer.Option("--brief", help="Leave the calculations out of the report.")] = False,
    every_element: Annotated[
        bool, typer.Option("--every-element", help="Give like elements full pages too, and not only a table.")
    ] = False,
    verbose: Annotated[
        bool, typer.Option("-v", "--verbose", help="Print every element's checks and warnings.")
    ] = False,
    templates: Annotated[
        Path | None, typer.Option(exists=True, file_okay=False, help="A folder of the firm's own templates.")
    ] = None,
    renderer: RendererOption = None,
    horizon: Annotated[float, typer.Option(min=1, max=500, help="Years to look ahead.")] = 100,
    probability: Annotated[bool, typer.Option("--probability", help="Add the probabilistic forecast.")] = False,
    samples: Annotated[int | None, typer.Option(min=100, max=10_000_000, help="Implies --probability.")] = None,
    seed: Annotated[int, typer.Option(min=0, help="The same seed repeats a sampled run exactly.")] = 0,
    structure: StructureId = None,
    plugin: PluginFiles = None,
) -> None:
    """Assess one structure: both stages and the forecast."""
    import rebarlife
    from rebarlife.cli.summary import print_summary
    from rebarlife.output import write_each
    from rebarlife.output_guard import check_outputs, check_report

    json_file = None if json in (None, "-") else Path(str(json))
    check_outputs([output, json_file], [case, earlier, prices, *(plugin or ())])
    if output:
        check_report(output)
    else:
        collect_seldom(1_000_000)  # Only the layout of a report makes cycles worth searching for.
    registry = registry_with(plugin)
    loaded = open_case(case, registry, structure)
    check_outputs([output, json_file], loaded.files)
    result = rebarlife.assess(
        loaded,
        earlier=earlier,
        prices=prices,
        options=options,
        horizon_years=horizon,
        probability=probability or samples is not None,
        samples=samples,
        seed=seed,
        registry=registry,
    )
    # The files come first, so that a closed pipe cannot lose them; the verdict is printed even if they fail.
    try:
        write_each(
            lambda: _write_json(result, json_file),
            lambda: _write_report(
                result, output, renderer, brief=brief, every_element=every_element, templates=templates
            ),
        )
    finally:
        if json == "-":
            print(result.to_json())
        else:
            print_summary(result, verbose, reported=output is not None)
    if result.repairs and result.repairs.prices and (refused := result.repairs.prices.refused):
        say("\n".join(f"Left out: {fault}" for fault in refused))
        raise typer.Exit(1)


def _write_json(result: "Assessment", file: Path | None) -> None:
    from rebarlife.output import write_atomically

    if file:
        write_atomically(file, result.to_json() + "\n")
        say(f"Wrote {file}")


def _write_report(result: "Assessment", output: Path | None, renderer: RendererOption, **options: Any) -> None:
    if not output:
        return
    from rebarlife.report.write import PdfUnavailable, write_report

    try:
        write_report(result, output, renderer=renderer, **options)
    except PdfUnavailable as error:
        say(str(error))
        raise typer.Exit(1) from error
    say(report_written(output, renderer))
