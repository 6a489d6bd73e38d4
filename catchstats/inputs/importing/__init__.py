"""Take other people's files into a dataset: recognise, extract, name the rivers, and merge."""
