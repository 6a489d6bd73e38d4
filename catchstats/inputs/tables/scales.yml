row: netted salmon whose scales were read
key: []
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  date: {type: date, required: true, meaning: "The day that it was caught."}
  weight_kg: {type: number, minimum: 0.1, required: true, meaning: "Its weight."}
  sea_age: {type: choice, choices: [1SW, MSW], required: true, meaning: "Its sea age, from its scales."}
