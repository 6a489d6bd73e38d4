row: river or district
key: [river]
extra_columns: number
columns:
  river: {type: text, required: true, meaning: "The key that every other table uses."}
  region: {type: text, required: true, meaning: "The region whose report shows the river."}
  name: {type: text, meaning: "What the reader sees. The key, where empty."}
  gauge: {type: text, meaning: "The flow gauge's number."}
  catchment_area_km2: {type: number, minimum: 0, meaning: "The area that drains to the gauge."}
  note: {type: text, meaning: "Shown in the report's data notes."}
