"""Statements.v, for people to read, and the proofs that it agrees with the generated form."""
