"""The cards that staff rank: what is on them, and how much a survey with them would tell."""
