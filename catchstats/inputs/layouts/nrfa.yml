title: National River Flow Archive daily flows
source: UK National River Flow Archive.
# A line above the figures, such as "station,id,8006", is a column headed "station id".
recognise: [station id, date, value]
optional: [flag, station name, dataType name, dataType parameter, dataType measurementType,
           dataType units]

table: flows
columns:
  river: station name
  gauge: station id
  date: date
  flow_m3s: value
  quality: flag
  measure: [dataType name, dataType parameter, dataType measurementType]
  unit: dataType units
