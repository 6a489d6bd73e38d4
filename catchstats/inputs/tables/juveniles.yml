row: survey of a site
key: [river, site, year]
columns:
  river: {type: river, required: true, meaning: "A key in the rivers table."}
  site: {type: text, required: true, meaning: "The survey site."}
  year: {type: year, required: true, meaning: "The year of the survey."}
  altitude_m: {type: number, required: true, meaning: "The site's altitude."}
  stream_order: {type: integer, minimum: 1, required: true, meaning: "Strahler order, on a map of the scale that survey_map_scale gives."}
  area_m2: {type: number, minimum: 0, required: true, meaning: "The area fished."}
  width_m: {type: number, minimum: 0, meaning: "The site's wetted width."}
  fry: {type: number, minimum: 0, meaning: "Salmon fry at the site."}
  parr: {type: number, minimum: 0, meaning: "Salmon parr at the site."}
  trout: {type: number, minimum: 0, meaning: "Young trout at the site."}
