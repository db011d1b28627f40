"""What a case log says of the hospital, and whether the promise was kept."""
