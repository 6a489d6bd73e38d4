"""The envelope of every saved result: strict JSON, with its kind and format version."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from catchstats.foundation.atomic import write_text
from catchstats.foundation.errors import InputError
from catchstats.foundation.version import VERSION


def write_saved(path: str | Path, kind: str, format_version: int, content: Mapping) -> None:
    """Save `content`. Arrays become lists; NaN becomes null, and an infinity 'inf' or '-inf'.

    ``np.array(values, dtype=float)`` reads all three back.
    """
    envelope = {"format": format_version, "kind": kind, "catchstats": VERSION, "content": content}
    write_text(path, json.dumps(_plain(envelope), ensure_ascii=False, allow_nan=False) + "\n")


def read_saved(path: str | Path) -> tuple[str, int, dict[str, Any]]:
    """The kind, format version and content of a saved file."""
    cure = "Expected a file written by model.save or scheme.save."
    try:
        envelope = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"{path}: could not be read ({error.strerror}). {cure}") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not JSON ({error}). {cure}") from error
    match envelope:
        case {"kind": str(kind), "format": int(version), "content": dict(content)} if version > 0:
            return kind, version, content
    raise InputError(f"{path}: has no kind, format version and content. {cure}")


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
