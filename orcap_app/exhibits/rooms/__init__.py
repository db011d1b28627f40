"""Today's rooms: a day, the frontier, improvements and block time."""
