"""The package as it reaches someone without the checkout."""

import os
import subprocess
import sys

import pytest
import typer

from catchstats.cli.app import build_app
from catchstats.cli.reference import command_summaries

COMMANDS = [name.split() for name, _ in command_summaries(typer.main.get_command(build_app()))]


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_every_command_shows_an_example(command, words):
    outcome = command(*words, "--help")
    assert outcome.code == 0
    assert f"catchstats {words[0]}" in outcome.out.partition("Example")[2]


def test_help_imports_nothing_heavy():
    code = "import sys, catchstats.cli.app as a; a.build_app(); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "pandas", "scipy", "matplotlib", "jinja2"} & set(modules)


def test_a_wheel_starts_a_project_and_reports_outside_the_checkout(root, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    installed = tmp_path / "installed"
    subprocess.run(
        [sys.executable, "-m", "zipfile", "-e", *tmp_path.glob("*.whl"), installed], check=True
    )

    def python(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(installed)}
        words = [sys.executable, *arguments]
        return subprocess.check_output(words, cwd=tmp_path, env=environment, text=True)

    assert str(installed) in python("-c", "import catchstats; print(catchstats.__file__)")
    python("-m", "catchstats", "init", "mine")
    choice = ["--dataset", "england-wales-1993", "--region", "north-west", "--format", "html"]
    python("-m", "catchstats", "report", "mine", *choice)
    page = tmp_path / "mine" / "_site" / "england-wales-1993" / "north-west.html"
    assert "3,376" in page.read_text(encoding="utf-8")
    assert (installed / "catchstats" / "py.typed").exists()


def test_init_never_overwrites_a_project(command, tmp_path):
    assert command("init", tmp_path, "--no-examples").code == 0
    (tmp_path / "reports" / "report.yml").write_text("agency: Ours")
    assert command("init", tmp_path).code == 2
    assert (tmp_path / "reports" / "report.yml").read_text() == "agency: Ours"
