"""Lovejoy and Li's model: queue, timetable, frontier, contract and simulation. No Qt, no files."""
