row: river, year, month, method and gear
key: [river, year, month, method, gear]
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  year: {type: year, required: true, meaning: "The calendar year."}
  month: {type: month, meaning: "1 to 12. Empty means the whole year."}
  method: {type: choice, choices: [rod, net], required: true, meaning: "The fishery."}
  gear: {type: text, meaning: "The kind of net or tackle."}
  effort: {type: number, minimum: 0, meaning: "How much fishing was declared."}
  unit: {type: text, meaning: "What effort counts, such as days or tides. Units are never added together."}
  licences: {type: number, minimum: 0, meaning: "Licences issued."}
  returns: {type: number, minimum: 0, meaning: "Licence holders who made a return."}
  catch_with_effort: {type: number, minimum: 0, meaning: "Where only some returns gave effort, the salmon that those returns declared."}
  note: {type: text, meaning: "Shown in the report's data notes."}
