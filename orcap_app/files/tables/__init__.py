"""The tolerant reader: any CSV file or workbook as rows of text, and that text as numbers and times."""
