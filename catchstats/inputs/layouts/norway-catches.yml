title: Norwegian rod catch of salmon
source: Statistics Norway.
notes:
  - The Norwegian size classes are added together, and are not taken for sea ages.
official_names: true
recognise: [Aar, VdrNr]
headings:
  Aar: [År, Year]
  VdrNr: [Vassdragsnr, Vassdragsnummer]
lookups:
  - {file: elveliste.csv, match: {VdrNr: VdrNr}, take: {Listed region: RegionNavn, Listed name: Vassdrag}}
underscored: [Listed region]
optional: [Vassdrag]
ignore: [Gjen_vekt_u3kg, Gjen_vekt_o3u7kg, Gjen_vekt_o7kg]

table: catches
columns:
  river: VdrNr
  name: [Listed name, Vassdrag]
  region: Listed region
  year: Aar
  retained: [Laks_ant_u3kg, Laks_ant_o3u7kg, Laks_ant_o7kg]
  released: [Gjen_ant_u3kg, Gjen_ant_o3u7kg, Gjen_ant_o7kg]
  weight_kg: [Laks_vekt_u3kg, Laks_vekt_o3u7kg, Laks_vekt_o7kg]
values: {species: salmon, method: rod}
