"""Conjoint analysis of ranked cards: decks, rankings, estimators and diagnostics. Internal to orcap."""
