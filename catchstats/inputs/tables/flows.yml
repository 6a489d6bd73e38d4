row: river and day
key: [river, date]
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  date: {type: date, required: true, meaning: "The day."}
  flow_m3s: {type: number, minimum: 0, required: column, meaning: "The day's mean flow, in cubic metres a second."}
