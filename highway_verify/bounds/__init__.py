"""Parsing a bound, and deciding it rigorously."""
