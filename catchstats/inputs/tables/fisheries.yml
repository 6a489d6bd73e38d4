row: fishery and river that it takes from
key: [fishery, river]
columns:
  fishery: {type: text, required: true, meaning: "The name of a mixed-stock fishery."}
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  productivity: {type: number, minimum: 0, meaning: "The river's run per fish of its limit, against the others. Give it for all of a fishery's rivers, or leave it to their recent runs."}
