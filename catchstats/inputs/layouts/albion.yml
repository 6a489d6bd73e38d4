title: Albion test fishery
source: Fisheries and Oceans Canada.
notes:
  - The Albion test fishery catches Pacific salmon, which are entered as salmon retained.
recognise: [Date, Net Length, Catch, Sets]
headings:
  Net Length: [Net length fm, Net length fathoms]
  Catch: [Chinook catch, Chum catch]
ignore: [CPUE]

columns: {date: Date}
values: {river: Albion, region: Fraser, method: net, gear: Gill net}
tables:
  - table: catches
    columns: {retained: Catch}
    values: {species: salmon}
  - table: effort
    columns: {effort: Effort}
    values: {unit: fathom minutes}
