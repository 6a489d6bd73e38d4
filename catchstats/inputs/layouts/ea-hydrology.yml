title: Environment Agency flows
source: Environment Agency, Hydrology Data Explorer.
recognise: [measure, dateTime, value]
headings:
  dateTime: [date]
optional: [completeness, quality]
ignore: [date, qcode]

table: flows
columns: {date: dateTime, flow_m3s: value, quality: [quality, completeness], measure: measure}
