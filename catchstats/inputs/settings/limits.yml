marine_survival:
  type: choice
  choices: [w65, davidson]
  default: w65
  meaning: >-
    Whose marine survival sets the replacement line: w65 is 25% for grilse and 15% for
    multi-sea-winter fish, and davidson is 11% and 5%.
  origin: Wyatt and Barnard (1997), W65 section 9.1; Davidson (2013).
grilse_survival:
  type: share
  default: null
  meaning: The marine survival of grilse, in place of the one that marine_survival names.
  origin: None by default.
msw_survival:
  type: share
  default: null
  meaning: The marine survival of multi-sea-winter fish, in place of the one that marine_survival names.
  origin: None by default.
limit_survival_cv:
  type: share
  default: 0.2
  meaning: The uncertainty of a river's long-run marine survival, as a coefficient of variation. It widens a limit's interval.
  origin: A catchstats convention. W64 section 6.1.4 asks for this uncertainty, but gives no figure.
donor_river:
  type: text
  default: null
  meaning: The river whose cohorts calibrate every transported curve. Without one, it is the River Bush.
  origin: Wyatt and Barnard (1997), W65 section 6.
reach_classes:
  type: choice
  choices: [w65, surveys]
  default: w65
  meaning: Whether each class of reach takes its width and capacity from W65, or from the dataset's juvenile surveys.
  origin: Wyatt and Barnard (1997), W65 sections 4 and 5.
survey_map_scale:
  type: integer
  default: 250000
  minimum: 10000
  maximum: 1000000
  meaning: The scale of the map on which the juvenile surveys' stream orders were read.
  origin: Wyatt and Barnard (1997), W65 Appendix A, converts between scales.
limit_draws:
  type: integer
  default: 1000
  minimum: 100
  maximum: 20000
  meaning: The number of resamples of the donor's cohorts behind each limit's interval.
  origin: A catchstats convention.
