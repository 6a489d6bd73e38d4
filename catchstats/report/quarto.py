"""Find Quarto, or install it once from conda-forge, and run it."""

import asyncio
import os
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path

from catchstats.foundation.errors import InputError

_RELEASE = "1.9"


@dataclass(frozen=True)
class Quarto:
    """A Quarto program, with the variables that it needs."""

    program: Path
    variables: Mapping[str, str] = field(default_factory=dict)

    def environment(self) -> dict[str, str]:
        """An environment in which Quarto uses this Python, and knows of no enclosing render."""
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("QUARTO_PROJECT_")}
        path = [str(Path(sys.executable).parent), inherited.get("PATH", "")]
        ours = {"PATH": os.pathsep.join(path), "QUARTO_PYTHON": sys.executable}
        return {**inherited, **self.variables, **ours}

    def run(self, arguments: Sequence[str]) -> int:
        """Run Quarto in the user's terminal, and return its exit code."""
        return subprocess.call([self.program, *arguments], env=self.environment())


def find_quarto() -> Quarto:
    """The Quarto that started this process, the one on PATH, or else our own copy."""
    caller = os.environ.get("QUARTO_BIN_PATH")
    if program := (caller and shutil.which("quarto", path=caller)) or shutil.which("quarto"):
        return Quarto(Path(program))
    cache = Path(os.environ.get("CATCHSTATS_CACHE") or user_cache_path("catchstats"))
    prefix = cache / f"quarto-{_RELEASE}"
    finished = prefix / "installed"
    if not finished.exists():
        cache.mkdir(parents=True, exist_ok=True)
        with FileLock(cache / "quarto.lock"):
            if not finished.exists():
                _install(prefix)
                finished.touch()
    return _conda_quarto(prefix)


def _install(prefix: Path) -> None:
    from rattler import VirtualPackage, install, solve

    async def fetch() -> None:
        records = await solve(
            ["conda-forge"], [f"quarto {_RELEASE}.*"], virtual_packages=VirtualPackage.detect()
        )
        await install(records, target_prefix=prefix, show_progress=sys.stderr.isatty())

    sys.stderr.write(f"Installing Quarto {_RELEASE} from conda-forge into {prefix} (once only)\n")
    shutil.rmtree(prefix, ignore_errors=True)
    try:
        asyncio.run(fetch())
    except Exception as error:  # py-rattler's errors share no narrower base.
        raise InputError(
            f"Quarto could not be installed: {error}\nCheck the network, or install Quarto "
            "from quarto.org and put it on PATH."
        ) from error


def _conda_quarto(prefix: Path) -> Quarto:
    """conda-forge packages Quarto's tools apart, and its own activation script misplaces one."""
    home = prefix / "Library" if os.name == "nt" else prefix
    search = os.pathsep.join(str(folder) for folder in (home / "bin", prefix, prefix / "Scripts"))

    def tool(name: str) -> str:
        return shutil.which(name, path=search) or name

    dom = str(next(home.glob("*/*deno_dom.*"), ""))
    variables = {
        "QUARTO_DENO": tool("deno"),
        "QUARTO_PANDOC": tool("pandoc"),
        "QUARTO_ESBUILD": tool("esbuild"),
        "QUARTO_TYPST": tool("typst"),
        "QUARTO_DART_SASS": tool("sass"),
        "QUARTO_SHARE_PATH": str(home / "share" / "quarto"),
        "QUARTO_CONDA_PREFIX": str(home),
        "QUARTO_DENO_DOM": dom,
        "DENO_DOM_PLUGIN": dom,
    }
    return Quarto(Path(tool("quarto")), variables)
