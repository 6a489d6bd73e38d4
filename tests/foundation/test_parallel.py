import os

import pandas as pd
import pytest
from distributed import LocalCluster

import catchstats as cs
from catchstats.foundation.draws import generator
from catchstats.foundation.parallel import map_parallel, on_cluster


def test_draws_depend_on_the_seed_and_the_keys_alone():
    first = generator(1, "eggs", "Wye").random()
    assert first == generator(1, "eggs", "Wye").random()
    assert first not in {generator(2, "eggs", "Wye").random(), generator(1, "eggs", "Usk").random()}


@pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")
def test_per_river_work_gives_the_same_results_on_a_dask_cluster(demo):
    analyses = [cs.abundance_index, cs.estimate_runs, cs.conservation_limits]
    here = [analysis(demo) for analysis in analyses]
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, on_cluster(cluster.scheduler_address):
        workers = map_parallel(lambda _: os.getpid(), range(4), "Counting workers")
        there = [analysis(demo) for analysis in analyses]
    assert os.getpid() not in workers
    for ours, theirs in zip(here, there, strict=True):
        pd.testing.assert_frame_equal(ours, theirs, rtol=1e-9)
