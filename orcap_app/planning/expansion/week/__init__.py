"""The cheapest week of extra shifts that takes what the day rooms cannot."""
