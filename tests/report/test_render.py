"""A small project, through Quarto, in all three formats."""

import json
import shutil
import threading
import urllib.error
import urllib.request
import zipfile

import docx
import openpyxl
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from matplotlib.image import imsave
from pypdf import PdfReader

from catchstats.report.preview import preview_server
from catchstats.report.project import Project, checksums
from catchstats.report.quarto import find_quarto
from catchstats.report.render import Selection, render_site

ODD = "=<b>*{{< env X >}}|$1+1--"
CATCHES = {"Eden": [900, 1000, 1234], "odd": [50, 60, 77], "Tamar": [300, 400, 4321]}
SOUTH_PAGE = ["--region", "south", "--format", "html"]


@pytest.fixture(scope="module")
def rendered(tmp_path_factory):
    root = tmp_path_factory.mktemp("project")
    dataset = root / "data" / "small"
    (dataset / "commentary" / "2020").mkdir(parents=True)
    (dataset / "commentary" / "2020" / "north-west.md").write_text(f"A **dry** year on {ODD}")
    (dataset / "dataset.yml").write_text("format: 1\ntitle: Three rivers\nsimulated: true\n")
    rivers = {"river": list(CATCHES), "region": ["North West", "North West", "South"]}
    pd.DataFrame({**rivers, "name": ["", ODD, ""]}).to_csv(dataset / "rivers.csv", index=False)
    rows = [(r, 2018 + n, fish) for r, years in CATCHES.items() for n, fish in enumerate(years)]
    catches = pd.DataFrame(rows, columns=["river", "year", "retained"])
    catches.assign(species="salmon", method="rod").to_csv(dataset / "catches.csv", index=False)
    (root / "reports").mkdir()
    imsave(root / "reports" / "crest.png", [[0, 1], [1, 0]])
    style = (
        'agency: Rivers Board\nlogo: crest.png\ncolour: "#204020"\nsections: [effort, catches]\n'
    )
    (root / "reports" / "report.yml").write_text(style)
    render_site(Project(root), root / "_site", Selection(datasets=["small"]))
    return root


@pytest.fixture
def project(rendered, tmp_path):
    """A copy to change."""
    return shutil.copytree(rendered, tmp_path / "project")


def text_of(file):
    if file.suffix == ".html":
        text = BeautifulSoup(file.read_text(encoding="utf-8"), "html.parser").main.get_text()
    elif file.suffix == ".pdf":
        text = " ".join(page.extract_text() for page in PdfReader(file).pages)
    else:
        paragraphs = docx.Document(file).element.xpath("//w:p")
        text = " ".join("".join(paragraph.xpath(".//w:t/text()")) for paragraph in paragraphs)
    return " ".join(text.split())


def change_a_cell(project):
    file = project / "data" / "small" / "catches.csv"
    file.write_text(file.read_text().replace("4321", "4999"))


@pytest.mark.parametrize("ending", ["html", "pdf", "docx"])
def test_each_format_has_its_own_regions_figures_and_text_as_typed(rendered, ending):
    north, south, nation = (
        text_of(rendered / "_site" / "small" / f"{page}.{ending}")
        for page in ("north-west", "south", "index")
    )
    assert "Rods declared 1,311 salmon in 2020" in north and "1,234" in north
    assert "4,321" in south and "4,321" not in north
    assert "Rods declared 5,632 salmon" in nation
    assert f"A dry year on {ODD}" in north and f"{ODD}, 2018 to 2020" in north
    assert "A dry year" not in south
    assert "simulated" in north and "effort.csv" in north


def test_no_name_becomes_markup_in_a_page(rendered):
    assert "<b>" not in (rendered / "_site/small/north-west.html").read_text(encoding="utf-8")


def test_pages_link_only_to_what_the_site_holds(rendered):
    for file in (rendered / "_site").rglob("*.html"):
        page = BeautifulSoup(file.read_text(encoding="utf-8"), "html.parser")
        for tag in page.select("[href], [src]"):
            path, _, anchor = (tag.get("href") or tag["src"]).partition("#")
            if path != "data:,":
                assert (file.parent / path).exists() if path else page.find(id=anchor), tag


def test_figures_state_their_finding_in_html_and_word(rendered):
    stem = rendered / "_site" / "small" / "south"
    page = BeautifulSoup(stem.with_suffix(".html").read_text(encoding="utf-8"), "html.parser")
    word = docx.Document(stem.with_suffix(".docx"))
    assert "4,321" in page.select_one("figure img")["alt"]
    assert page.select_one("figure img")["alt"] in word.element.xpath("//wp:docPr/@descr")


def test_word_has_real_styles_and_tables_in_the_agencys_colour(rendered):
    file = rendered / "_site" / "small" / "south.docx"
    word = docx.Document(file)
    assert [cell.text for cell in word.tables[0].rows[1].cells][:3] == ["Tamar", "4,321", "400"]
    assert {"Title", "Heading 1", "Table Caption"} <= {p.style.name for p in word.paragraphs}
    fact = next(p for p in word.paragraphs if p.text.startswith("Declared rod catch of salmon, 20"))
    assert fact.style.paragraph_format.keep_with_next
    assert b"204020" in zipfile.ZipFile(file).read("word/styles.xml")


def test_the_pdf_has_a_cover_contents_and_page_numbers(rendered):
    pages = [page.extract_text() for page in PdfReader(rendered / "_site/small/south.pdf").pages]
    assert "Rivers Board" in pages[0] and "Contents" in pages[1]
    assert "Which rivers are at risk?" in pages[2] and "Page 3" in pages[2]


def test_the_workbook_has_numbers_as_numbers_and_no_formulas(rendered):
    book = openpyxl.load_workbook(rendered / "_site" / "small" / "tables.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert book.sheetnames[:3] == ["Cover", "Contents", "Notes"]
    assert all(len(sheet.tables) == 1 for sheet in book.worksheets[3:])
    assert {4321, ODD} <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f"]


def test_a_download_keeps_text_from_running_as_a_formula(rendered):
    (file,) = (rendered / "_site" / "small" / "north-west_files").glob("*catch-salmon-rod.csv")
    table = pd.read_csv(file)
    assert dict(zip(table["River"], table["2020"], strict=True)) == {
        f"'{ODD}": 77,
        "Eden": 1234,
        "Total": 1311,
    }


def test_the_edition_records_the_checksums_behind_it(rendered):
    record = json.loads((rendered / "_site" / "small" / "edition.json").read_text(encoding="utf-8"))
    inputs = checksums(rendered / "data" / "small")
    assert record["content"]["checksums"] == inputs
    assert inputs["catches.csv"][:16] in text_of(rendered / "_site" / "small" / "south.html")


def test_a_second_render_computes_nothing_again(rendered):
    before = checksums(rendered / "_site")
    done = render_site(Project(rendered), rendered / "_site", Selection(datasets=["small"]))
    assert (done.computed, done.typeset) == ([], 0)
    assert checksums(rendered / "_site") == before


def test_one_changed_cell_reaches_the_page_and_the_list_of_changes(rendered, project, command):
    change_a_cell(project)
    outcome = command("report", project, *SOUTH_PAGE)
    assert "4,999" in text_of(project / "_site" / "small" / "south.html")
    assert "earlier render" in outcome.err and (project / "_site/small/north-west.pdf").exists()
    changes = json.loads(
        command("compare", rendered / "_site", project / "_site", "--format", "json").out
    )
    moved = {(c["report"], c["row"], c["column"], c["old"], c["new"]) for c in changes}
    assert ("South", "Tamar", "2020", "4,321", "4,999") in moved
    assert "North West" not in {change["report"] for change in changes}


def test_an_earlier_years_report_uses_no_later_data(project, command):
    assert command("report", project, "--year", 2019, *SOUTH_PAGE).code == 0
    text = text_of(project / "_site" / "small" / "south.html")
    assert "Rods declared 400 salmon in 2019" in text
    assert "4,321" not in text and "in 2020" not in text


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        (
            "data/small/catches.csv",
            "river,year,species,method,retained\nEdn,2020,salmon,rod,1\n",
            "Eden",
        ),
        ("reports/report.qmd", "{% if %}", "report.qmd, line 1"),
        ("reports/theme/report.typ", "#let report = (", "Quarto failed"),
    ],
)
def test_a_failed_render_leaves_the_last_site_whole(project, command, file, text, message):
    before = checksums(project / "_site")
    (project / file).parent.mkdir(exist_ok=True)
    (project / file).write_text(text)
    outcome = command("report", project, "--region", "south", "--format", "pdf")
    assert outcome.code == 2 and message in outcome.err
    assert checksums(project / "_site") == before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--region", "Suoth"], "Did you mean 'South'"),
        (["--dataset", "smal"], "Did you mean 'small'"),
        (["--year", "1066"], "no data for 1066"),
    ],
)
def test_a_wrong_choice_is_refused(project, command, options, message):
    outcome = command("report", project, *options)
    assert outcome.code == 2 and message in outcome.err


def test_a_folder_of_other_files_is_never_replaced(project, command):
    outcome = command("report", project, "--output", project / "data")
    assert outcome.code == 2 and (project / "data" / "small" / "rivers.csv").exists()


def test_the_preview_shows_a_fault_in_place_of_a_stale_page(project):
    with preview_server(project / "_site", 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/small/south.html"
        with urllib.request.urlopen(address) as page:
            assert b"4,321" in page.read()
        (project / "reports" / "report.yml").write_text("sections: [catchs]")
        with pytest.raises(urllib.error.HTTPError) as refusal:
            urllib.request.urlopen(address)
        server.shutdown()
    assert b"catchs" in refusal.value.read()


ANALYSIS = """---
title: Totals
---

```{python}
import catchstats as cs
print("Total:", cs.load_dataset("../data/small").catches["retained"].sum())
```
"""


def test_plain_quarto_render_does_the_whole_job(project, root, command, monkeypatch):
    shutil.copy(root / "_quarto.yml", project)
    (project / "analyses").mkdir()
    (project / "analyses" / "totals.qmd").write_text(ANALYSIS)
    shutil.rmtree(project / "_site")
    monkeypatch.chdir(project)
    assert find_quarto().run(["render"]) == 0
    assert "4,321" in text_of(project / "_site" / "small" / "south.pdf")
    assert "Total: 8342" in text_of(project / "_site" / "analyses" / "totals.html")
    assert "make test" in text_of(project / "_site" / "manual" / "contributing.html")
    assert "Total: 8342" in (project / "_site" / "assets" / "search-index.js").read_text()

    change_a_cell(project)
    assert command("report", "--analysis", "totals").code == 0
    assert "Total: 9020" in text_of(project / "_site" / "analyses" / "totals.html")
