"""Looking for instances that break a bound."""
