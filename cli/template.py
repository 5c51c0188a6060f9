"""`wardrota template`: a file to start a ward from."""

from pathlib import Path

import click

from cli.text import printable
from ward import blank_workbook, examples


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path), default="ward.xlsx")
@click.option("--example", type=click.Choice(examples.names()), help="Fill it in with an example ward.")
def template(file: Path, example: str | None) -> None:
    """Write a workbook to fill in with a ward's week.

    FILE is ward.xlsx unless you name one, and is never overwritten. If it ends in .json, it gets an example as JSON.
    """
    if file.suffix.lower() == ".json":
        data = examples.path(example or "demo").read_bytes()
    elif file.suffix.lower() == ".xlsx":
        data = examples.workbook(example) if example else blank_workbook()
    else:
        raise click.BadParameter("The name must end in .xlsx or .json.", param_hint="FILE")
    try:
        with file.open("xb") as target:
            target.write(data)
    except OSError as error:
        raise click.ClickException(printable(f"Cannot write {file}: {error.strerror}.")) from None
    step = "To roster it" if example or file.suffix.lower() == ".json" else "Fill it in, and then roster it"
    click.echo(printable(f"Wrote {file}. {step}: wardrota solve {file}"))
