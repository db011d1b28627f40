"""What a reader has to know before trusting a result."""
