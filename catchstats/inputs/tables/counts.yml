row: river, year, month and species
key: [river, year, month, species]
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  year: {type: year, required: true, meaning: "The calendar year."}
  month: {type: month, meaning: "1 to 12. Empty means the whole year."}
  species: {type: choice, choices: [salmon, sea_trout], required: true, meaning: "The species."}
  count: {type: number, minimum: 0, required: column, meaning: "Fish counted going upstream."}
  position: {type: choice, choices: [below_fishery, above_fishery], default: below_fishery, meaning: "Where the count is made, against the rod fishery."}
  efficiency: {type: share, default: 1, meaning: "The share of passing fish that the count records."}
  cv: {type: number, minimum: 0, meaning: "The standard error of count / efficiency over its value, where it has been measured."}
  note: {type: text, meaning: "Shown in the report's data notes."}
