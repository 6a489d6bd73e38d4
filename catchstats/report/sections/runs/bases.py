"""What each basis of a run means, for the foot of a table that shows them."""

from collections.abc import Iterable

from catchstats.escapement.exploitation import DEFAULT, EFFORT_MODEL, OWN, POOLED, STATED

_SHARE_CAUGHT = {
    STATED: "stated for the river",
    OWN: "taken from the river's counted years",
    EFFORT_MODEL: "taken from counted rivers, allowing for effort",
    POOLED: "taken from counted rivers",
    DEFAULT: "assumed",
}


def basis_note(bases: Iterable[str]) -> list[str]:
    """A note on those of `bases` that are not counts, if there are any."""
    shown = set(bases)
    meanings = [f"{how} ({basis})" for basis, how in _SHARE_CAUGHT.items() if basis in shown]
    opening = "Without a count, the run comes from rod catch. The share that rods catch is"
    return [f"{opening} {'; or '.join(meanings)}."] if meanings else []
