"""Instances, topologies, price models and profit. Standard library only."""
