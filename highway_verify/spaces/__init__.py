"""Families of instances: enumerated, drawn, planted and shrunk."""
