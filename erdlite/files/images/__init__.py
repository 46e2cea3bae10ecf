"""Image files: a module for each format, and the arrays and metadata that they share."""
