"""A study as one value, and what joins its survey to its plans. No Qt, no files."""
