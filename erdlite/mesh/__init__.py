"""Triangulations, wedges, the torn surface that they make, and its subdivision."""
