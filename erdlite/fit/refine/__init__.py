"""Changing the topology between rounds, and meeting a budget of points."""
