"""A river's life cycle, from its own curve, biology and fishing."""

import numpy as np

from catchstats.foundation.errors import InputError, suggestion, warn
from catchstats.foundation.wording import percent
from catchstats.inputs.dataset import Dataset, require_dataset
from catchstats.risk.evidence import Evidence
from catchstats.risk.life_cycle import Fishery, LifeCycle

# The factor between the modelled and the recent stock at which a user is told of it.
_FAR_APART = 1.5


def river_life_cycle(data: Dataset, river: str, *, match_recent: bool = False) -> LifeCycle:
    """The life cycle of one of a dataset's rivers.

    The curve, survival and fecundity are those behind its limit. Older fish are taken to spend two
    winters at sea. Each fishery is one unit that takes what it took in the last year estimated, so
    an option scales its effort. The stock starts from the mean of its recent eggs.

    Parameters
    ----------
    data
        A dataset with the river's habitat and biology.
    river
        The river's key.
    match_recent
        Scale survival at sea so that, with no change, the stock stays at its recent eggs. Without
        this, a river that is failing for reasons unknown to its curve recovers by itself.

    Returns
    -------
    A `LifeCycle`. Change any part of it with ``dataclasses.replace``.

    References
    ----------
    Wyatt, R. J. and Barnard, S. (1997). R&D Technical Report W64, section 2.8 and Appendix C.
    """
    require_dataset(data)
    if (river := str(river)) not in data.names:
        raise InputError(f"There is no river {river!r}. {suggestion(river, data.names)}")
    evidence = Evidence.of(data, rivers=[river])
    model, fishing = life_cycle_from(evidence, river), evidence.latest_fishing()
    if river not in fishing.index or np.isnan(fishing["exploitation"][river]):
        warn(f"{river} has no year with both a run and a rod catch, so is modelled as unfished.")
    elif not fishing["nets_known"][river]:
        warn(f"{river}'s latest net catch is missing or withheld, so is left out of the model.")
    if match_recent:
        if not model.start_eggs:
            raise InputError(f"{river} has no recent eggs to match. Leave out match_recent.")
        return model.settling_at(model.start_eggs)
    settled, recent = model.equilibrium_eggs(), model.start_eggs
    if recent and not recent / _FAR_APART < settled < recent * _FAR_APART:
        warn(
            f"{river}'s curve and fishing lead to {percent(settled / model.limit_eggs)} of "
            f"its limit, but its recent eggs are {percent(recent / model.limit_eggs)}. Pass "
            "match_recent=True to start from a stock that stays where it is."
        )
    return model


def life_cycle_from(evidence: Evidence, river: str) -> LifeCycle:
    """`river_life_cycle`, for a caller that already has a dataset's estimates."""
    if river not in evidence.limits.curves:
        raise InputError(f"{river} has no curve. It needs rows in both habitat and biology.")
    setting, line = evidence.data.setting, evidence.limits.lines[river]
    ages = np.array([line.grilse_share, 1 - line.grilse_share])
    biology = evidence.data.biology.set_index("river").loc[river]
    by_age = np.array(
        [biology[f"female_share_{age}"] * biology[f"fecundity_{age}"] for age in ("1sw", "msw")]
    )
    # The sea ages keep their proportions, and together lay what the replacement line says.
    by_age = by_age / (ages @ by_age) if (by_age > 0).all() else np.ones(2)
    fishing = evidence.latest_fishing().reindex([river]).iloc[0].fillna(0)
    rows = evidence.salmon[evidence.salmon["river"] == river]
    recent = rows["eggs"].dropna().tail(setting("comparison_years"))
    return LifeCycle(
        name=river,
        smolts=evidence.limits.curves[river].predict,
        limit_eggs=evidence.limits.table.set_index("river")["limit_eggs"][river],
        returns_per_smolt=(line.marine_survival * ages).tolist(),
        eggs_per_spawner=(line.eggs_per_fish * by_age).tolist(),
        smolt_ages=setting("smolt_ages"),
        nets=Fishery(1, fishing["net_rate"]),
        rods=Fishery(1, min(fishing["rod_rate"], 1.0)),
        release_share=min(fishing["release_share"], 1.0),
        release_mortality=setting("release_mortality"),
        in_river_survival=setting("in_river_survival"),
        freshwater_sd=setting("freshwater_sd"),
        marine_sd=setting("marine_sd"),
        marine_autocorrelation=setting("marine_autocorrelation"),
        start_eggs=recent.mean() if len(recent) else None,
    )
