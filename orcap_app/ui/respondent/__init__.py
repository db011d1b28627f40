"""The full-screen mode in which one person after another ranks the cards."""
