"""How closely two yearly series agree."""

import numpy as np
import pandas as pd

from catchstats.foundation.checks import tails


def correlation_interval(first: pd.Series, second: pd.Series, level: float) -> dict[str, float]:
    """The ``years`` that both have, their ``correlation``, and Fisher's ``lower`` and ``upper``."""
    from scipy.special import ndtri

    both = pd.concat([first, second], axis=1).dropna()
    correlation = both.corr().iloc[0, 1]
    margin = ndtri(tails(level)[1]) / np.sqrt(len(both) - 3) if len(both) > 3 else np.nan
    fisher = np.arctanh(np.clip(correlation, -1 + 1e-12, 1 - 1e-12))
    return {
        "years": len(both),
        "correlation": correlation,
        "lower": np.tanh(fisher - margin),
        "upper": np.tanh(fisher + margin),
    }
