"""The bench: scoring methods on images whose right answer is known."""
