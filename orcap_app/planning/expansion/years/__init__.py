"""Rooms and weeks over the years, and what they are worth today."""
