row: licence, day, species and weight class
key: [licence, river, gear, date, species, weight_class]
confidential: [licence]
columns:
  licence: {type: text, required: true, meaning: "The licence number. It reaches no output."}
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  gear: {type: text, required: true, meaning: "The kind of net."}
  date: {type: date, required: true, meaning: "The day fished."}
  tides: {type: number, minimum: 0, maximum: 2, meaning: "Tides fished that day, on one or all of the day's rows. 0 means no fishing."}
  hours: {type: number, minimum: 0, maximum: 24, meaning: "Hours fished that day."}
  draws: {type: number, minimum: 0, meaning: "Draws of the net that day."}
  species: {type: choice, choices: [salmon, sea_trout], meaning: "Empty on a day with no fish."}
  weight_class: {type: text, meaning: "The class in pounds, such as 7-8 or 20+. A single weight stands for its one-pound class."}
  count: {type: number, minimum: 0, required: column, meaning: "Fish in the class."}
