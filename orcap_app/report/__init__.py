"""Exhibits on paper, in spreadsheets and on the console."""
