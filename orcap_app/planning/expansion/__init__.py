"""Sections 7 and 8 of the paper: the contract, who would accept it, and extending against building."""
