"""Files as people save them, made into sheets of cells, numbers and dates."""
