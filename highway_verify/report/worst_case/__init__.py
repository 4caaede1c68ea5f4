"""What `worst-case` shows."""
