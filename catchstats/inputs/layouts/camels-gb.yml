title: CAMELS-GB daily flows
source: CAMELS-GB (Coxon et al. 2020, UK Centre for Ecology & Hydrology).
recognise: [date, discharge_spec]
file_name: '(?:^|timeseries_)(?P<gauge>\d{4,6})[-_](?:(?P<station>.+?)_at_)?'
lookups:
  - file: gauges.csv
    match: {gauge: gauge}
    take: {district: district, listed river: river, area: catchment_area_km2}
ignore: [precipitation, temperature]

table: flows
columns:
  river: [district, listed river, station]
  gauge: gauge
  catchment_area_km2: area
  date: date
  flow_m3s: discharge_spec
values: {unit: mm/day}
