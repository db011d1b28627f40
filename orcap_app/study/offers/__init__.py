"""The offer that is put to staff, their answers to it, and the terms that are then agreed."""
