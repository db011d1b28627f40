"""What `python run.py manual` makes: the manual's pictures, and its glossary."""
