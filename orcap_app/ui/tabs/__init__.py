"""One module or folder per tab. Each names its pages in `PAGES`."""
