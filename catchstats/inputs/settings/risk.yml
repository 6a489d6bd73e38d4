compliance_window:
  type: integer
  default: 10
  minimum: 4
  meaning: The number of years to which the trend in eggs is fitted.
  origin: Follows the pattern of the assessment in England and Wales; not checked against its code.
compliance_horizon:
  type: integer
  default: 5
  minimum: 0
  maximum: 50
  meaning: The number of years ahead to which status is projected.
  origin: Follows the pattern of the assessment in England and Wales; not checked against its code.
compliance_least_years:
  type: integer
  default: 5
  minimum: 4
  meaning: The fewest years with eggs, inside the window, from which a status is given.
  origin: A catchstats convention.
compliance_objective:
  type: share
  default: 0.8
  minimum: 0.01
  maximum: 0.99
  meaning: The share of years in which eggs should be at or above the limit.
  origin: Four years in five (Davidson 2013).
compliance_cut_points:
  type: list
  default: [0.05, 0.5, 0.95]
  meaning: The probabilities of meeting the objective that separate the four statuses.
  origin: Follows the pattern of the assessment in England and Wales; not checked against its code.
compliance_autocorrelation:
  type: list
  default: [0, 0.95]
  meaning: The ends of the uniform prior on the correlation of one year's eggs with the next.
  origin: A catchstats convention. W64 section 6.2.4 asks that autocorrelation be allowed for.
compliance_scatter_prior:
  type: choice
  choices: [scale_free, flat]
  default: scale_free
  meaning: The prior on the scatter about the trend, which is either 1/σ or flat.
  origin: A catchstats convention.
compliance_zero_eggs:
  type: share
  default: 0.05
  minimum: 0.000001
  meaning: >-
    The share of the limit at which a year with no eggs enters the trend, unless half of the
    river's lowest other year is less.
  origin: A catchstats convention.
compliance_confidence:
  type: share
  default: 0.95
  minimum: 0.5
  maximum: 0.9999
  meaning: How sure benefit of the doubt must be to fail a river, and fail safe to pass one.
  origin: A catchstats convention. W64 section 2.9 names the schemes but no level.
female_share_cv:
  type: share
  default: 0.1
  meaning: How far a river's female share strays in a year, either way, as a share of its mean.
  origin: Chaput (2004), for the Welsh rivers.
mixed_stock_probability:
  type: share
  default: 0.75
  minimum: 0.01
  maximum: 0.99
  meaning: The chance with which every river in a mixed-stock fishery should meet its limit.
  origin: A catchstats convention. Chaput (2004) calls more than 75% a high probability.
smolt_ages:
  type: list
  default: [0.2, 0.5, 0.3]
  meaning: The shares of smolts that leave at one, two and three years old, in the life-cycle model.
  origin: W64 Appendix C, whose values are an illustration.
freshwater_sd:
  type: number
  default: 0.2
  minimum: 0
  maximum: 3
  meaning: The standard deviation of ln smolts about the curve, in the life-cycle model.
  origin: W64 Appendix C, whose values are an illustration.
marine_sd:
  type: number
  default: 0.2
  minimum: 0
  maximum: 3
  meaning: The standard deviation of ln survival at sea, in the life-cycle model.
  origin: W64 Appendix C, whose values are an illustration.
marine_autocorrelation:
  type: share
  default: 0.5
  maximum: 0.99
  meaning: The correlation of one year's survival at sea with the next, in the life-cycle model.
  origin: A catchstats assumption. W64 section 6.2.4 notes that stocks drift, but gives no figure.
