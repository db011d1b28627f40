"""The inputs in words: their labels, their meanings and where each came from."""
