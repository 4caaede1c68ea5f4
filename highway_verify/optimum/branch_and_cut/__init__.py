"""The optimum for many customers, by linear programs and cuts."""
