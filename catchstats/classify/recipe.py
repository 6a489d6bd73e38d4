"""The choices that a scheme was built with."""

from dataclasses import dataclass

WAYS = ("pattern", "timing", "attributes", "elliott")
LINKAGES = ("average", "complete", "ward")


@dataclass(frozen=True)
class Recipe:
    """`species` and `method` are empty unless the scheme was built from a dataset's catches.

    `last_year` is the latest year of the catches, or 0 where they have no years.
    """

    by: str
    linkage: str
    remove_flow: bool
    per_licence: bool
    minimum_years: int
    most_zeros: float
    resamples: int
    seed: int
    species: str = ""
    method: str = ""
    simulated: bool = False
    last_year: int = 0
