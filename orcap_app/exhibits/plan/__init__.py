"""The recommendation: its options, shifts, terms and money, and how sure it is."""
