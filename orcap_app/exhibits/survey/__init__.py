"""The cards, the people who ranked them, and what their rankings say."""
