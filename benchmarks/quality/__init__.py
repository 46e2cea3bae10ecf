"""The quality of the default method, on pictures that any clone can make."""
