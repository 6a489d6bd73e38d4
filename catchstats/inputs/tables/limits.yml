row: river with a stated conservation limit
key: [river]
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  limit_eggs: {type: number, minimum: 0, required: true, meaning: "The limit, in eggs. It replaces one from habitat."}
  lower: {type: number, minimum: 0, meaning: "The lower end of its 90% interval."}
  upper: {type: number, minimum: 0, meaning: "The upper end of its 90% interval."}
  note: {type: text, meaning: "Shown in the report's data notes."}
