row: fishing trip or interview
key: []
confidential: [angler]
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  date: {type: date, required: true, meaning: "The day of the trip."}
  hours: {type: number, minimum: 0, maximum: 24, required: column, meaning: "Hours fished."}
  salmon: {type: number, minimum: 0, meaning: "Salmon caught, whether kept or released."}
  sea_trout: {type: number, minimum: 0, meaning: "Sea trout caught, whether kept or released."}
  source: {type: choice, choices: [logbook, creel], default: logbook, meaning: "A volunteer's logbook or a bankside interview."}
  angler: {type: text, meaning: "A code for the angler. It reaches no output."}
  beat: {type: text, meaning: "The stretch of river."}
  gear: {type: text, meaning: "Fly, spinner or bait."}
  target: {type: text, meaning: "The species sought."}
  complete: {type: flag, default: true, meaning: "Whether the trip had ended."}
