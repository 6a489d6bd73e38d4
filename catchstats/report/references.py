"""The publications that several sections cite."""

W27 = (
    "Champion, T., Small, I., O'Hara, K. and Steel, R. (1998). The use of catch statistics to "
    "monitor fishery change: migratory salmonid study. Environment Agency R&D Technical Report W27."
)
W64 = (
    "Wyatt, R. J. and Barnard, S. (1997). Spawning escapement targets for Atlantic salmon. "
    "Environment Agency R&D Technical Report W64."
)
W65 = (
    "Wyatt, R. J. and Barnard, S. (1997). The transportation of the maximum gain salmon spawning "
    "target from the River Bush (N.I.) to England and Wales. Environment Agency R&D Technical "
    "Report W65."
)
DAVIDSON = (
    "Davidson, I. (2013). Salmon conservation limits in England and Wales. Natural Resources Wales."
)
