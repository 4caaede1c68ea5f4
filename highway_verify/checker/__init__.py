"""Re-checks exported evidence. Imports nothing else from the project."""
