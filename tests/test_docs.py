import re

import typer.main

from hcr_desk.cli.app import build_app
from hcr_desk.returns.model.options import Role
from hcr_desk.science.methods.forms import forms
from hcr_desk.sheets.problems import Code
from tests.office import ROOT


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_every_command_and_flag_is_in_the_manual():
    usages = dict(re.findall(r"^hcr-desk ((?:assess |vms )?[\w-]+)(.*(?:\n +.*)*)", page("commands.md"), re.MULTILINE))
    commands = dict(typer.main.get_command(build_app()).commands)
    for group in ("assess", "vms"):
        commands |= {f"{group} {name}": command for name, command in commands.pop(group).commands.items()}
    for name, command in commands.items():
        flags = {flag for parameter in command.params for flag in parameter.opts if flag.startswith("--")}
        assert set(re.findall(r"--[\w-]+", usages[name])) == flags, name


def test_every_problem_code_and_field_is_in_the_manual():
    assert [str(word) for word in (*Code, *Role) if f"`{word}`" not in page("returns.md") + page("tracks.md")] == []


def test_every_method_and_its_inputs_are_in_the_manual():
    sections = dict(re.findall(r"^## (\S+)\n(.*?)(?=^## )", page("methods.md"), re.MULTILINE | re.DOTALL))
    for name, form in forms().methods.items():
        inputs = (*form.names, *(column for table in form.tables.values() for column in table.columns))
        assert [word for word in inputs if f"`{word}`" not in sections[name]] == [], name


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [path.name for path in (ROOT / "docs").glob("*.md") if f"(docs/{path.name})" not in readme] == []


def test_links_lead_somewhere():
    for path in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        for target, section in re.findall(r"\]\(([^)#]+)#?([^)]*)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), (path.name, target)
            if section:
                titles = re.findall(r"^#+ (.*)", (path.parent / target).read_text(encoding="utf-8"), re.MULTILINE)
                assert section in [title.lower().replace(" ", "-") for title in titles], (path.name, target, section)
