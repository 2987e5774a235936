"""A division's report for a period, as a page, a PDF and a workbook."""
