"""Curves: tracing edge maps to polylines, and simplifying them."""
