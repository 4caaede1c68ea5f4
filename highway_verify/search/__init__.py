"""Looking for an instance that breaks a bound, with a room for each engine."""
