"""Traced drawings as vector files."""
