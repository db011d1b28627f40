"""A module or a folder for each page, and what several pages share. `workspace.py` puts them in order."""
