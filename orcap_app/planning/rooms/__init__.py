"""Sections 3 to 6 of the paper: the queue, case lengths, timetables, staffing and the frontier."""
