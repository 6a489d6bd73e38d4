row: year with a stated raising factor, for every river or for one
key: [year, river, species, method]
columns:
  year: {type: year, required: true, meaning: "The calendar year."}
  factor: {type: number, minimum: 1, required: true, meaning: "Total catch over declared catch. It replaces the factor from licence returns."}
  river: {type: river, meaning: "A key in the rivers table. Empty means every river."}
  species: {type: choice, choices: [salmon, sea_trout], meaning: "The species. Empty means both."}
  method: {type: choice, choices: [rod, net], default: rod, meaning: "The fishery."}
  note: {type: text, meaning: "Shown in the report's data notes."}
