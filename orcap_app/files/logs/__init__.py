"""Case logs, read from tables."""
