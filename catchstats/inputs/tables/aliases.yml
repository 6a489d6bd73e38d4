row: other name that files use for a river
key: [alias]
columns:
  alias: {type: text, required: true, meaning: "The name as a file has it."}
  river: {type: river, required: true, meaning: "A key in the rivers table."}
