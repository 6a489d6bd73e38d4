title: Defra's catchments or regions
notes:
  - Defra's lists of catchments and regions hold no rivers. They are read when rivers.csv is
    imported from the same folder.
recognise: [id, name, last_modified]
ignore: [region_id, created, version]
tables: []
