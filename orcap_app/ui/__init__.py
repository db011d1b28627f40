"""The window. It holds no formulas."""
