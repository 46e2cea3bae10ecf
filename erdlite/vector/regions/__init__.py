"""Cutting a picture into regions, and choosing the fill of each."""
