"""Every page of a rendered site in Chromium, from disk, on a desktop and on a phone.

    npm install axe-core
    python benchmarks/browser.py _site node_modules/axe-core/axe.min.js

It lists axe-core's findings, pages wider than the screen, script errors and requests that leave
the site, and tries the search and a table's sorting. It exits 1 if there is anything to list.
"""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

SCREENS = {"desktop": {"width": 1280, "height": 900}, "phone": {"width": 360, "height": 740}}


def page_faults(page: Page, axe: str) -> Iterator[str]:
    """What is wrong with the page that is open."""
    page.add_script_tag(content=axe)
    # Preloading is axe's own fetch of the style sheet, which a page on disk may not make.
    findings = page.evaluate("axe.run({resultTypes: ['violations'], preload: false})")
    for found in findings["violations"]:
        yield f"{found['impact']}: {found['id']} at {found['nodes'][0]['target']}"
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        yield "is wider than the screen"
    if (button := page.locator("table.data th.number button").first).count():
        button.click()
        if not page.locator("th[aria-sort=ascending]").count():
            yield "its first table does not sort"


def search_works(page: Page, site: Path) -> bool:
    """Whether a word on every report is found from the first page."""
    page.goto((site / "index.html").as_uri())
    page.get_by_role("searchbox").press_sequentially("headlines")
    page.locator(".results a").first.click()
    return "Headlines" in page.inner_text("main")


def main(site: Path, axe: str) -> int:
    """Print the faults, and return how many there were."""
    files, faults = sorted(site.rglob("*.html")), []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for screen, size in SCREENS.items():
            page = browser.new_context(viewport=size, offline=True).new_page()
            page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
            page.on("requestfailed", lambda request: faults.append(f"cannot load {request.url}"))
            for file in files:
                page.goto(file.as_uri())
                name = f"{file.relative_to(site)} on a {screen}"
                faults.extend(f"{name}: {fault}" for fault in page_faults(page, axe))
            if not search_works(page, site):
                faults.append(f"the search fails on a {screen}")
    print(*faults, f"{len(files)} pages on {len(SCREENS)} screens: {len(faults)} faults", sep="\n")
    return len(faults)


if __name__ == "__main__":
    sys.exit(bool(main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).read_text(encoding="utf-8"))))
