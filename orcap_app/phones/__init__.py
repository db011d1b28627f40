"""Ranking on people's own phones: the page, its server and its codes. No other package may use the network."""
