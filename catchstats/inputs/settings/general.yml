seed:
  type: integer
  default: 1
  minimum: 0
  meaning: Starts every random draw, so that the same inputs give the same numbers.
  origin: Arbitrary.
comparison_years:
  type: integer
  default: 5
  minimum: 1
  meaning: The number of earlier years whose mean this year's catch is set against.
  origin: A catchstats convention.
