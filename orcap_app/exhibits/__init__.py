"""Charts, tables and sentences as plain values. The window, the commands and the printed pages share them."""
