"""Tables, scenarios and studies on disk."""
