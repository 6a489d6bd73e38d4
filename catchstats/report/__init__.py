"""The reports: sections, pages, the workbook, and typesetting by Quarto."""
