"""The gate: holds a user's own algorithm, run in a child process, to a bound."""
