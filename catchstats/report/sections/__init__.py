"""One module for each section that a report can have. Each defines ``SECTION``."""
