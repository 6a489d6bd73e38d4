class_by:
  type: choice
  choices: [best_available, pattern, timing, attributes, elliott]
  default: best_available
  meaning: What the report's river classes rest on. The best available is pattern of catch, or else attributes where there are too few years.
  origin: The four classifications of W27 chapter 10.
class_scheme:
  type: file
  default: null
  meaning: A saved scheme, in the dataset's folder. The report keeps its classes and assigns to them any river that it lacks.
  origin: Without one, the classes are worked out afresh for each report.
class_count:
  type: integer
  default: null
  minimum: 2
  meaning: The number of river classes.
  origin: Without one, the number with the highest silhouette (Rousseeuw 1987).
class_species:
  type: choice
  choices: [salmon, sea_trout]
  default: salmon
  meaning: The species whose catch classifies the rivers.
  origin: A catchstats convention.
class_remove_flow:
  type: flag
  default: false
  meaning: Whether each river's response to flow is taken out before patterns of catch are compared. Ungauged rivers are then left out.
  origin: W27 section 11.6 warns that patterns of catch may only mirror shared weather.
class_minimum_years:
  type: integer
  default: 5
  minimum: 4
  meaning: The fewest years of catch with which a river is classified or assigned by pattern or by Elliott's bands.
  origin: A catchstats convention.
class_most_zeros:
  type: share
  default: 0.25
  meaning: The largest share of years with no catch that a river can have and still shape the classes by pattern.
  origin: W27 section 10.5.1 allows no more than occasional zeros, and gives no figure.
class_linkage:
  type: choice
  choices: [usual, average, complete, ward]
  default: usual
  meaning: How clusters of rivers are joined. The usual is average linkage for pattern, and Ward's for timing and attributes.
  origin: Average linkage is from W27 section 10.5.1, which gives none for timing or attributes.
