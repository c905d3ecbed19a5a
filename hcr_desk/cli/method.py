"""The command that runs the other assessment methods."""

from pathlib import Path
from typing import Annotated

import typer

from hcr_desk.cli.arguments import AsJson, print_json, print_table
from hcr_desk.desk.outputs import save
from hcr_desk.desk.uploads import load
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.science.methods.forms import forms

_MOST_ROWS = 40


def method(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="Leave it out to list the methods.")] = None,
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="A filled form, or a plain table.")] = None,
    values: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Instead of the form's value. Repeats.")
    ] = None,
    example: Annotated[bool, typer.Option("--example", help="Use the method's example as the form.")] = False,
    form: Annotated[Path | None, typer.Option(metavar="FILE.xlsx", help="Only write the form.")] = None,
    fit: Annotated[Path | None, typer.Option(metavar="DIR", help="A production run, for surplus.")] = None,
    out: Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Results, as .pdf or .xlsx. Repeats.")] = None,
    as_json: AsJson = False,
) -> None:
    """Run one of the other assessment methods."""
    methods = forms().methods
    if name is None:
        print_table([[key, about.about] for key, about in methods.items()])
        return
    faults = {
        f"There is no method '{name}'. The methods are {', '.join(methods)}.": name not in methods,
        "Give FILE or --example, not both.": file and example,
        "--form only writes the form, blank or with --example.": form and (file or values or fit or out or as_json),
        "--form needs a name that ends in .xlsx.": form and form.suffix.lower() != ".xlsx",
        "--out needs a name that ends in .pdf or .xlsx.": {p.suffix.lower() for p in out or ()} - {".pdf", ".xlsx"},
        "--out would overwrite FILE.": file and any(path.resolve() == file.resolve() for path in out or ()),
        "Write --set as NAME=VALUE.": any(not text.partition("=")[2].strip() for text in values or ()),
    }
    if fault := next((message for message, found in faults.items() if found), ""):
        raise typer.BadParameter(fault)
    from hcr_desk.science.methods import running
    from hcr_desk.science.methods.outcome import shown, spoken

    if form:
        if form.exists():
            raise Refusal(f"{form} exists, and may hold your figures. Choose another name.")
        save(form, running.form_of(name, with_example=example))
        print(f"Saved {form}")
        return
    upload = running.example_upload(name) if example else load(file) if file else None
    study = running.run_method(name, upload, dict(text.split("=", 1) for text in values or ()), fit)
    for path in out or ():
        save(path, running.document_of(study, path.suffix))
    if as_json:
        print_json(running.record_of(study))
        return
    outcome = study.outcome
    print(*(["The data are simulated."] if study.simulated else []), outcome.summary, *outcome.cautions, "", sep="\n")
    print_table([[result.title, shown(result.value), result.span] for result in outcome.results], range(1, 2))
    for table in outcome.listings:
        if len(table.rows) > _MOST_ROWS:
            print(f"\n{spoken(table.name)}: {len(table.rows)} rows, which --out FILE.xlsx or --json gives.")
        else:
            print(f"\n{spoken(table.name)}")
            print_table([[*table.columns], *([*map(shown, row)] for row in table.rows)], range(len(table.columns)))
    print("\nIt assumes:", *study.assumptions, sep="\n- ")
    for path in out or ():
        print(f"Saved {path}")
