"""What `gate` shows."""
