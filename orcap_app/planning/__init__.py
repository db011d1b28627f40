"""The hospital's inputs, and a folder for each subject of Lovejoy and Li's model. No Qt, no files."""
