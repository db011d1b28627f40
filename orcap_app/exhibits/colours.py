"""Okabe and Ito's colours and two greys, which people with any common colour blindness can tell apart."""

BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PINK, SKY, GREY = "#cc79a7", "#56b4e9", "#8a929b"
YELLOW, SLATE = "#f0e442", "#5f6a76"
INK = "ink"
"""The colour of text, whatever the theme."""
SERIES = (BLUE, ORANGE, GREEN, PINK, RED, SKY, GREY)
