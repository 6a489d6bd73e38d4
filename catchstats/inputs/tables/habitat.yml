row: river, sub-catchment, altitude class and stream order
key: []
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  subcatchment: {type: text, meaning: "A part of the river with its own share of spawners."}
  altitude_scheme: {type: choice, choices: [britain, northern_ireland], default: britain, meaning: "Whose altitude classes apply."}
  altitude_class: {type: choice, choices: [A, B, C, D, E, F, G, H, I, J, K, L], required: true, meaning: "A letter, from A at sea level."}
  stream_order: {type: integer, minimum: 1, required: true, meaning: "Strahler order on a 1:250,000 map."}
  length_m: {type: number, minimum: 0, required: true, meaning: "The length of the reaches."}
  width_m: {type: number, minimum: 0, meaning: "A measured width, in place of the class's."}
  fry_per_100m2: {type: number, minimum: 0, meaning: "A local capacity, in place of the class's."}
  parr_per_100m2: {type: number, minimum: 0, meaning: "A local capacity, in place of the class's."}
  accessible: {type: flag, default: true, meaning: "Whether salmon can reach it."}
  spawner_share: {type: share, meaning: "The sub-catchment's share of the river's spawners."}
  note: {type: text, meaning: "Shown in the report's data notes."}
