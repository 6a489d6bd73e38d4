row: river's salmon stock
key: [river]
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  grilse_share: {type: share, required: column, meaning: "The share of the run that is one-sea-winter."}
  female_share: {type: share, required: column, meaning: "The share of spawners that is female."}
  fecundity: {type: number, minimum: 0, required: column, meaning: "Eggs per female."}
  female_share_1sw: {type: share, meaning: "The female share of grilse, where known."}
  female_share_msw: {type: share, meaning: "The female share of multi-sea-winter fish, where known."}
  fecundity_1sw: {type: number, minimum: 0, meaning: "Eggs per grilse female, where known."}
  fecundity_msw: {type: number, minimum: 0, meaning: "Eggs per multi-sea-winter female, where known."}
  grilse_survival: {type: share, meaning: "Marine survival of grilse, in place of the setting."}
  msw_survival: {type: share, meaning: "Marine survival of multi-sea-winter fish, in place of the setting."}
  note: {type: text, meaning: "Shown in the report's data notes."}
