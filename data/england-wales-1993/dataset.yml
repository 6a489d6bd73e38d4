format: 1
title: Salmon in England and Wales, 1993
source: >-
  Wyatt, R. J. and Barnard, S. (1997), Environment Agency R&D Technical Reports W64 (catch and
  effort from Appendix H, runs from Table 5.12) and W65 (habitat from Appendix C, biology from
  Tables 8.1 and 9.1).
licence: The figures belong to the Environment Agency, and are reproduced with credit.
simulated: false
report_year: 1993
assumptions:
  marine_survival: w65
notes:
- The figures were transcribed from scanned reports.
- W64 gives the 1993 catch of 52 rivers in three regions. The catch of the other rivers is not
  known here, and is not zero.
- W64 gives one rod catch for each river, which is entered as fish retained. It does not say how
  many were released.
- Rod effort is W64's estimate. It is the days that anglers reported, scaled up by the share of the
  declared catch that those anglers took.
- The six counted runs come from counters or traps, and are the fish that got past the nets.
- Limits from this habitat and biology, with W65's marine survival of 25% for grilse and 15% for
  older fish, are the provisional limits of 1997. They are not today's official limits.
