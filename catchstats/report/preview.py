"""The server behind ``quarto preview``: reloading a page renders whatever has changed.

Quarto starts it in the site's folder, with the port as its argument.
"""

import sys
from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Lock
from urllib.parse import urlsplit

from catchstats.foundation.errors import InputError
from catchstats.report.project import Project, files_in
from catchstats.report.render import Selection, render_site


class _Preview:
    def __init__(self, site: Path) -> None:
        self._site = site
        self._lock = Lock()
        self._rendered = self._times()

    def _times(self) -> dict[Path, int]:
        folders = (self._site.parent / name for name in ("data", "reports", "analyses"))
        return {file: file.stat().st_mtime_ns for folder in folders for file in files_in(folder)}

    def refresh(self) -> None:
        with self._lock:
            if (times := self._times()) != self._rendered:
                render_site(Project(self._site.parent), self._site, Selection())
                self._rendered = times


def preview_server(site: Path, port: int) -> ThreadingHTTPServer:
    """A server of `site` for this machine alone."""
    preview = _Preview(site)

    class Handler(SimpleHTTPRequestHandler):
        def do_GET(self) -> None:
            try:
                if urlsplit(self.path).path.endswith(("/", ".html")):
                    preview.refresh()
            except InputError as error:
                self.send_error(HTTPStatus.CONFLICT, "The site could not be rendered", str(error))
            else:
                super().do_GET()

    return ThreadingHTTPServer(("127.0.0.1", port), partial(Handler, directory=str(site)))


if __name__ == "__main__":
    with preview_server(Path.cwd(), int(sys.argv[1])) as server:
        sys.stderr.write("Serving the site. Reload a page to render what has changed.\n")
        server.serve_forever()
