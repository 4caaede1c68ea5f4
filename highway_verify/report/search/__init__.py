"""What `search` shows."""
