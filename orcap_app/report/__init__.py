"""What gets shown and printed, built from results."""
