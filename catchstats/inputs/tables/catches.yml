row: river, year, month, species, method, gear and sea age
key: [river, year, month, species, method, gear, sea_age]
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  year: {type: year, required: true, meaning: "The calendar year."}
  month: {type: month, meaning: "1 to 12. Empty means the whole year."}
  species: {type: choice, choices: [salmon, sea_trout], required: true, meaning: "The species."}
  method: {type: choice, choices: [rod, net], required: true, meaning: "The fishery."}
  gear: {type: text, meaning: "The kind of net or tackle."}
  sea_age: {type: choice, choices: [1SW, MSW], meaning: "Grilse or multi-sea-winter. Empty where not known."}
  retained: {type: number, minimum: 0, required: column, meaning: "Fish killed, as declared."}
  released: {type: number, minimum: 0, meaning: "Fish put back, as declared."}
  weight_kg: {type: number, minimum: 0, meaning: "The total weight of the retained fish."}
  licensees: {type: number, minimum: 0, meaning: "How many net licensees the row rests on. Too few, and it is not published."}
  withheld: {type: flag, default: false, meaning: "Whether the catch is confidential. It is then shown as [c]."}
  note: {type: text, meaning: "Shown in the report's data notes."}
