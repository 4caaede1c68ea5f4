"""The optimum for few customers, by branching on who buys."""
