"""Where the uncertainty of an estimate comes from, and how much a counter would remove."""

import numpy as np

from catchstats.escapement.calibration import Integers
from catchstats.escapement.chain import ASSUMPTIONS, Chain
from catchstats.foundation.checks import tails

COLUMNS = (
    *("quantity", "main_source", *ASSUMPTIONS),
    *("error_factor", "error_factor_with_counter", "counter_removes"),
)


def apportion(chain: Chain, stock: tuple[str, str], rows: Integers, level: float) -> list[object]:
    """The `COLUMNS` for the last of `rows`, from varying one assumption at a time."""
    has_eggs = np.isfinite(chain.columns["eggs_per_spawner"][rows[-1]])
    quantity = "eggs" if has_eggs else "spawners"

    def log_draws(*uncertain: str) -> np.ndarray:
        fates = chain.draws(stock, rows, uncertain)
        one_spawner = chain.columns["eggs_per_spawner"][rows[-1]] if has_eggs else 1
        return np.log(np.maximum(getattr(fates, quantity)[-1], max(one_spawner, 1)))

    variances = np.array([log_draws(name).var() for name in ASSUMPTIONS]).round(12)
    certain = variances.sum() == 0
    now, with_counter = (
        np.ptp(np.quantile(log_draws(*uncertain), tails(level)))
        for uncertain in (ASSUMPTIONS, set(ASSUMPTIONS) - {"exploitation_rate", "raising_factor"})
    )
    with_counter = now if chain.columns["counted"][rows[-1]] else min(with_counter, now)
    return [
        quantity,
        "" if certain else ASSUMPTIONS[variances.argmax()],
        *(variances if certain else variances / variances.sum()),
        np.exp(now / 2),
        np.exp(with_counter / 2),
        1 - with_counter / now if now > 0 else 0.0,
    ]
