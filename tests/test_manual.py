"""The manual's examples and the worked analyses run, and the manual is complete."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from catchstats.cli.reference import reference_pages

ROOT = Path(__file__).parent.parent
README = ROOT / "README.md"
PAGES = sorted((ROOT / "docs").glob("*.md"))
ANALYSES = sorted((ROOT / "analyses").glob("*.qmd"))
FENCE = re.compile(r"^```\{?(python|bash)\}?\n(.*?)^```", re.MULTILINE | re.DOTALL)
SHOWN_FILE = re.compile(r'^```\{\.\w+ filename="(.+?)"\}\n(.*?)^```', re.MULTILINE | re.DOTALL)

pytestmark = pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")


def examples(file):
    return FENCE.findall(file.read_text(encoding="utf-8"))


@pytest.fixture
def project(tmp_path):
    for folder in ("data", "analyses"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    return tmp_path


@pytest.mark.parametrize(
    "file",
    [file for file in [README, *PAGES, *ANALYSES] if examples(file)],
    ids=lambda file: file.name,
)
def test_every_example_runs(file, project, command, monkeypatch):
    monkeypatch.chdir(project / "analyses" if file in ANALYSES else project)
    for name, text in SHOWN_FILE.findall(file.read_text(encoding="utf-8")):
        Path(name).write_text(text, encoding="utf-8")
    names = {}
    for language, code in examples(file):
        if language == "python":
            exec(compile(code, file.name, "exec"), names)
            continue
        for line in code.replace("\\\n", " ").splitlines():
            if line.startswith("catchstats "):
                line, _, target = line.partition(" > ")
                outcome = command(*shlex.split(line, comments=True)[1:])
                assert outcome.code == 0, f"{line}\n{outcome.err}"
                if target:
                    Path(target.split()[0]).write_text(outcome.out, encoding="utf-8")


def test_the_reference_pages_are_up_to_date():
    for name, page in reference_pages().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == page, "Run `make reference`."


def test_the_first_page_links_to_every_other_and_no_link_is_broken():
    index = (ROOT / "docs" / "index.md").read_text(encoding="utf-8")
    assert {*re.findall(r"\(([\w-]+\.md)\)", index), "index.md"} == {page.name for page in PAGES}
    for page in [README, *PAGES]:
        for target in re.findall(r"\]\(([\w./-]+)[#)]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
