"""What `solve` shows."""
