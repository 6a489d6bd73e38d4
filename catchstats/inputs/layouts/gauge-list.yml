title: Flow gauges
recognise: [gauge, river, district, catchment_area_km2]
# A list of gauges may cover more than the dataset does.
adds_rivers: false
ignore: [station, file]

table: rivers
columns: {river: [district, river], gauge: gauge, catchment_area_km2: catchment_area_km2}
