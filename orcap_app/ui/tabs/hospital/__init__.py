"""Today's figures, typed or taken from a case log."""
