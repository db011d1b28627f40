"""Plans that were kept: what each found, what was changed between two, and which is the better."""
