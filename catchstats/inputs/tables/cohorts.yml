row: river and year of spawning
key: [river, year]
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  year: {type: year, required: true, meaning: "The year in which the eggs were laid."}
  eggs: {type: number, minimum: 0, required: column, meaning: "The eggs laid in the whole river."}
  smolts_age1: {type: number, minimum: 0, required: column, meaning: "Smolts from those eggs that left at one year old."}
  smolts_older: {type: number, minimum: 0, required: column, meaning: "Smolts from those eggs that left at two or more."}
