# How the reports look, and what they hold. A line that is left out keeps the value shown here.

# The publisher, shown on every page and cover.
agency: ""
title: Salmon and sea trout fisheries

# A PNG or JPEG file in this folder.
logo: ""

# Headings and links take the colour, so it must be dark. Rules and bands take the accent.
colour: "#14507A"
accent: "#E69F00"

# The sections, in order. Delete a line to leave one out.
sections:
  - status
  - mixed_stock
  - catches
  - effort
  - flow_index
  - performance
  - logbooks
  - runs
  - rod_fishery
  - limits
  - river_classes

# Whether each river gets a profile in its region's report.
profiles: true
