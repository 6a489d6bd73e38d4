"""How well the mixture of weights recovers the share of multi-sea-winter salmon.

Run: python benchmarks/sea_ages.py
"""

import numpy as np
import pandas as pd

from catchstats.inputs import Dataset, nets

SEASONS = 40
# The shares of salmon that spent one, two and three winters at sea.
STOCKS = {
    "mostly grilse": (0.8, 0.2, 0),
    "mostly older": (0.25, 0.75, 0),
    "three ages": (0.45, 0.4, 0.15),
    "no grilse": (0, 0.7, 0.3),
}
MEDIAN_POUNDS = np.array([5, 11, 19])


def errors(shares: tuple[float, ...], fish: int, seasons: int = SEASONS) -> pd.Series:
    """The estimated share less the true one, for each simulated season that could be split."""
    rng = np.random.default_rng(1)
    year = np.repeat(1980 + np.arange(seasons), fish)
    month, age = rng.integers(5, 9, len(year)), rng.choice(3, len(year), p=shares)
    pounds = MEDIAN_POUNDS[age] * np.exp(0.05 * (month - 7) + rng.normal(0, 0.22, len(year)))
    caught = pd.DataFrame(
        {
            "date": pd.to_datetime({"year": year, "month": month, "day": 1}),
            "weight_class": [f"{int(lb)}" if lb < 20 else "20+" for lb in pounds],
        }
    )
    returns = caught.value_counts().reset_index()
    data = Dataset.from_tables(
        rivers=pd.DataFrame({"river": ["A"], "region": "A"}),
        net_returns=returns.assign(licence="A", river="A", gear="Putts", species="salmon"),
    )
    ages = nets.sea_ages(data)
    older = (ages["count"] * ages["msw_share"]).groupby(ages["year"]).sum(min_count=1)
    return (older / fish - pd.Series(age > 0).groupby(year).mean()).dropna()


def main() -> None:
    """Print the errors, in percentage points."""
    rows = []
    for stock, shares in STOCKS.items():
        for fish in (100, 500):
            error = 100 * errors(shares, fish)
            rows.append(
                (stock, fish, len(error), error.mean(), error.abs().median(), error.abs().max())
            )
    columns = ["stock", "fish", f"split of {SEASONS}", "bias", "median error", "worst error"]
    print(pd.DataFrame(rows, columns=columns).round(1).to_string(index=False))


if __name__ == "__main__":
    main()
