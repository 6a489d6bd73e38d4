title: Rivers of England and Wales
source: Defra, rod catch returns service.
recognise: [name, catchment_id]
lookups:
  - {file: catchments.csv, match: {catchment_id: id}, take: {region_id: region_id}}
  - {file: regions.csv, match: {region_id: id}, take: {region: name}}
optional: [internal]
ignore: [id, created, last_modified, version]

table: rivers
columns: {river: name, region: region}
# The service's own placeholders, such as "Unknown Wales", are not rivers.
leave_out: {internal: ["TRUE", t, "1"]}
