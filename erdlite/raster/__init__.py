"""Scalers that use no mesh."""
