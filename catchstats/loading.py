"""Open anything that a result's ``save`` method wrote."""

from importlib import import_module
from pathlib import Path
from typing import Any

from catchstats.foundation.errors import InputError
from catchstats.foundation.saving import read_saved

# Each module has `restore(content, format_version)`, and owns the migrations of its kind.
_RESTORERS = {
    "model": "catchstats.formula.saved",
    "classification": "catchstats.classify.saved",
}


def load(path: str | Path) -> Any:
    """Open a saved model or classification scheme.

    Parameters
    ----------
    path
        A JSON file written by ``model.save`` or ``scheme.save``. Opening it runs no code.

    Returns
    -------
    The model or scheme, which predicts or assigns as it did when it was saved.
    """
    kind, format_version, content = read_saved(path)
    if kind not in _RESTORERS:
        raise InputError(f"{path}: holds a {kind!r}. Expected a saved model or classification.")
    restorer = import_module(_RESTORERS[kind])
    if format_version > restorer.FORMAT:
        raise InputError(
            f"{path}: has format {format_version}, and this catchstats reads up to "
            f"{restorer.FORMAT}. Upgrade catchstats to open it."
        )
    try:
        return restorer.restore(content, format_version)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(
            f"{path}: this saved {kind} is damaged ({type(error).__name__}: {error}). "
            "Restore the file from a copy, or save it again."
        ) from error
