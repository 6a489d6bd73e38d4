format: 1
title: Demonstration rivers
source: Simulated by catchstats.demo, with seed 1.
licence: MIT, as catchstats itself.
simulated: true
report_year: 2024
notes:
- Every river and every figure is invented. Nothing here describes a real fishery.
- Rod fishing in the Southern Moors was closed in March and April 2001.
