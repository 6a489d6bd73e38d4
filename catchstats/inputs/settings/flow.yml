flow_formula:
  type: text
  default: log10(catch + 1) ~ log10(flow) + factor(month) + factor(year)
  meaning: The model of monthly catch whose raw and adjusted year means the report gives.
  origin: W27 Appendix 3.
index_formula:
  type: text
  default: catch ~ log(flow) + I(log(flow)^2) + factor(month) + factor(year)
  meaning: The count model of monthly catch behind the abundance index and abstraction scenarios.
  origin: The terms are those of W27 section 7.2.1.
least_gauged_share:
  type: share
  default: 0.7
  meaning: A week or month with a smaller share of its days gauged has no flow.
  origin: A catchstats convention.
least_month_share:
  type: share
  default: 0.005
  meaning: A month with a smaller share of a river's catch is left out of its flow models.
  origin: Chosen to leave out the two months that W27 Appendix 3 leaves out on the Ribble.
least_index_years:
  type: integer
  default: 3
  minimum: 2
  meaning: The years with monthly catch and flow that a river needs for a flow model.
  origin: A catchstats convention.
trend_years:
  type: integer
  default: 10
  minimum: 5
  meaning: The number of recent years over which the trend of the abundance index is measured.
  origin: A catchstats convention.
least_band_years:
  type: integer
  default: 8
  minimum: 5
  meaning: The years of catch and flow that a calendar month needs for a performance band.
  origin: A catchstats convention.
least_band_catch:
  type: number
  default: 5
  minimum: 1
  meaning: The median catch that a calendar month needs for a performance band.
  origin: A catchstats convention. Smaller counts are too coarse for a band on their logarithms.
band_level:
  type: share
  default: 0.95
  meaning: The share of an unchanged fishery's months that its performance bands should hold.
  origin: A catchstats convention.
most_band_years:
  type: integer
  default: 30
  minimum: 5
  meaning: Performance bands rest on a river's latest years, up to this many.
  origin: A catchstats convention.
