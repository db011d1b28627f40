"""Block time and the wait list (section 6.1 of the paper)."""
