"""The site's search index. It is a script, because a page opened from disk cannot fetch JSON."""

import html
import json
import re
from pathlib import Path
from urllib.parse import quote

_MAIN = re.compile(r"<main\b[^>]*>(.*)</main>", re.DOTALL)
_TITLE = re.compile(r"<title>(.*?)</title>", re.DOTALL)
_HEADING = re.compile(r'<h\d\b[^>]*?\bid="([^"]+)"[^>]*>(.*?)</h\d>', re.DOTALL)
_UNSEARCHED = re.compile(r"<(td|script|style)\b.*?</\1>", re.DOTALL)


def _text(markup: str) -> str:
    words = re.sub(r"</?(?:a|code|em|span|strong)\b[^>]*>", "", _UNSEARCHED.sub("", markup))
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", words)).split())


def search_index(site: Path) -> str:
    """One entry for each heading of each page: its address, page, heading and text."""
    entries = []
    for file in sorted(site.glob("*/*.html")):
        page = file.read_text(encoding="utf-8")
        if (main := _MAIN.search(page)) and (title := _TITLE.search(page)):
            address, name = quote(file.relative_to(site).as_posix()), html.unescape(title[1])
            opening, *rest = _HEADING.split(main[1])
            entries.append([address, name, "", _text(opening)])
            for anchor, heading, body in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
                entries.append([f"{address}#{anchor}", name, _text(heading), _text(body)])
    return f"window.searchIndex = {json.dumps(entries)};\n"
