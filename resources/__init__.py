"""Examples, templates, help, the icon and the style sheet."""
