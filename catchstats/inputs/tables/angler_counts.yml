row: instantaneous count of anglers
key: []
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  date: {type: date, required: true, meaning: "The day of the count."}
  beat: {type: text, meaning: "The stretch of river. Empty means the whole fishery."}
  anglers: {type: number, minimum: 0, required: true, meaning: "Anglers seen fishing."}
  day_hours: {type: number, minimum: 0, maximum: 24, meaning: "The length of the fishing day."}
