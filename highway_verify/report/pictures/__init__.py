"""Pictures of an instance with its prices."""
