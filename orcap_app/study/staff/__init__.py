"""What each category asks for a shift, and how many of its people would volunteer."""
