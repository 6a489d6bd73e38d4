"""The YAML files that come with the package."""

from importlib.resources import files
from typing import Any

import yaml

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def packaged(*path: str) -> Any:
    """The contents of one file."""
    return yaml.load(files("catchstats.inputs").joinpath(*path).read_text("utf-8"), _LOADER)


def packaged_folder(folder: str) -> dict[str, Any]:
    """The contents of each file in a folder, by its name without ``.yml``."""
    names = sorted(file.name for file in files("catchstats.inputs").joinpath(folder).iterdir())
    return {name.removesuffix(".yml"): packaged(folder, name) for name in names}
