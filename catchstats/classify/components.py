"""Principal components of standardised variables (W27 10.6)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.foundation.results import Result


@dataclass(frozen=True, repr=False, eq=False)
class Components(Result):
    """A principal components analysis, as R's ``prcomp(scale. = TRUE)`` gives it.

    Attributes
    ----------
    eigenvalues
        ``component``, ``eigenvalue``, ``proportion`` and ``cumulative``.
    loadings
        Variables by components. Each component's largest loading is positive.
    scores
        Observations by components.
    """

    eigenvalues: pd.DataFrame
    loadings: pd.DataFrame
    scores: pd.DataFrame

    def _summary(self) -> list[str | pd.DataFrame]:
        return ["Principal components", self.eigenvalues, self.loadings.iloc[:, :4].reset_index()]


def principal_components(table: pd.DataFrame) -> Components:
    """The components of a complete table whose columns all vary."""
    from sklearn.decomposition import PCA

    standard = (table - table.mean()) / table.std()
    analysis = PCA(svd_solver="full").fit(standard.to_numpy())
    real = analysis.explained_variance_ > 1e-12
    names = [f"pc{place}" for place in range(1, real.sum() + 1)]
    loadings = pd.DataFrame(analysis.components_[real].T, table.columns, names)
    proportions = analysis.explained_variance_ratio_[real]
    eigenvalues = {
        "component": names,
        "eigenvalue": analysis.explained_variance_[real],
        "proportion": proportions,
        "cumulative": np.cumsum(proportions),
    }
    return Components(pd.DataFrame(eigenvalues), loadings, standard @ loadings)
