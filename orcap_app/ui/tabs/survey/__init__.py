"""The survey: prepare the cards, collect rankings and answers, and check them."""
