"""The offer to staff, who has said yes to it, and what was agreed."""
