"""Cards and rankings, read from tables."""
