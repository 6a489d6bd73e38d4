title: Salmon rivers of Norway
source: Norwegian Scientific Advisory Committee for Atlantic Salmon.
recognise: [VdrNr, RegionNavn]
headings:
  VdrNr: [Vassdragsnr, Vassdragsnummer]
  RegionNavn: [Region]
underscored: [RegionNavn]

table: rivers
columns: {river: VdrNr, name: Vassdrag, region: RegionNavn}
