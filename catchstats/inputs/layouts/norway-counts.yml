title: Norwegian counts of salmon
source: Norwegian Scientific Advisory Committee for Atlantic Salmon.
notes:
  - The Norwegian counts are of the fish that the rod fishery left.
official_names: true
# The headings could be anyone's, so the watercourse numbers tell the file apart.
patterns: {river: '\d{3}\.\w*'}
lookups:
  - {file: elveliste.csv, match: {river: VdrNr}, take: {Listed region: RegionNavn, Listed name: Vassdrag}}
underscored: [Listed region]

columns: {river: river, name: Listed name, region: Listed region, year: year}
values: {species: salmon}
tables:
  - table: counts
    columns: {count: count, efficiency: efficiency}
    values: {position: above_fishery}
  # These catches are a copy of the national statistics, which stand where the two differ.
  - table: catches
    columns: {retained: retained, released: released}
    values: {method: rod}
    on_conflict: keep
