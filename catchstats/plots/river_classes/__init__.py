"""Figures of river classifications."""

from catchstats.plots.river_classes.clusters import (
    cluster_evidence,
    cluster_trends,
    river_against_cluster,
)
from catchstats.plots.river_classes.models import (
    catch_model_residuals,
    river_correlation_map,
    year_effects,
)
from catchstats.plots.river_classes.scatters import component_biplot, component_scree, elliott_bands
from catchstats.plots.river_classes.trees import river_dendrogram, river_heat_map

__all__ = [
    "catch_model_residuals",
    "cluster_evidence",
    "cluster_trends",
    "component_biplot",
    "component_scree",
    "elliott_bands",
    "river_against_cluster",
    "river_correlation_map",
    "river_dendrogram",
    "river_heat_map",
    "year_effects",
]
