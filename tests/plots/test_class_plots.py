"""Figures of river classes show the schemes that they were given."""

from itertools import combinations

import numpy as np
import pytest

import catchstats as cs
from benchmarks.planted_rivers import Catches, Seasons, Traits, simulate

pytestmark = pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")


@pytest.fixture(scope="module")
def planted():
    return simulate(Catches((4, 4), gaps=0.1), 1, 1, 1)


@pytest.fixture(scope="module")
def scheme(planted):
    return cs.classify_rivers(planted[0], resamples=10)


def words(texts):
    return [text.get_text() for text in texts]


def test_the_heat_map_has_each_rivers_residuals_in_the_order_of_the_tree(scheme):
    heat = cs.plots.river_heat_map(scheme).axes[1]
    labels = words(heat.get_yticklabels())
    expected = scheme.profiles.loc[[label[3:] for label in labels]]
    np.testing.assert_allclose(heat.images[0].get_array().filled(np.nan), expected)
    assert labels == words(cs.plots.river_dendrogram(scheme).axes[0].get_yticklabels())
    assert "".join(label[0] for label in labels) in ("11112222", "22221111")


def test_a_tree_of_many_rivers_names_its_classes():
    many = cs.classify_rivers(simulate(Catches((70, 50)), 1)[0], resamples=0)
    labels = words(cs.plots.river_dendrogram(many).axes[0].get_yticklabels())
    assert sorted(labels) == ["Class 1 (70)", "Class 2 (50)"]


def test_a_new_river_is_drawn_with_its_verdict(scheme, planted):
    _, new, truth = planted
    for axes in cs.plots.river_against_cluster(scheme, new).axes:
        river, verdict = axes.get_title("left").split("\n")
        assert verdict.startswith("Unlike every class" if truth[river] < 0 else "Class")


@pytest.mark.parametrize("design", [Seasons((4, 4)), Traits((4, 4))])
def test_trends_are_the_means_of_each_class(design):
    scheme = cs.classify_rivers(simulate(design, 1)[0], design.by, 2, resamples=0)
    first = scheme.profiles[(scheme.members["cluster"] == 1).to_numpy()]
    line = cs.plots.cluster_trends(scheme).axes[0].lines[0]
    np.testing.assert_allclose(line.get_ydata(), first.mean())


def test_no_two_labels_of_a_biplot_collide_and_every_arrow_has_one(scheme):
    texts = cs.plots.component_biplot(scheme).axes[0].texts
    boxes = [text.get_window_extent() for text in texts if text.get_text()]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert words(texts).count("") == sum(word.isdigit() for word in words(texts)) > 0


def test_the_scree_plot_adds_up_and_the_evidence_marks_the_cut(scheme):
    bars = cs.plots.component_scree(scheme).axes[0].patches
    lines = {line.get_label(): line for line in cs.plots.cluster_evidence(scheme).axes[0].lines}
    assert sum(bar.get_height() for bar in bars) == pytest.approx(1)
    assert list(lines["Used"].get_xdata()) == [2]


def test_models_and_correlations_draw_every_figure_given(scheme, planted):
    catches = planted[0]
    models = cs.classify.compare_catch_models(catches)
    correlations = cs.classify.river_correlations(catches)
    matrix = cs.plots.river_correlation_map(correlations, scheme).axes[0].images[0].get_array()
    assert matrix.sum() == pytest.approx(2 * correlations["correlation"].sum())
    assert len(cs.plots.catch_model_residuals(models).axes[1].lines[1].get_xdata()) == len(catches)
    assert list(cs.plots.year_effects(models).axes[0].lines[0].get_xdata()) == [*range(2000, 2025)]


def test_elliotts_bands_have_a_plot_of_their_own(planted):
    bands = cs.classify_rivers(planted[0], "elliott")
    points = cs.plots.elliott_bands(bands).axes[0].collections[0].get_offsets()
    np.testing.assert_allclose(points, bands.members[["mean_catch", "cv"]])
    with pytest.raises(cs.InputError, match="elliott_bands"):
        cs.plots.river_dendrogram(bands)
