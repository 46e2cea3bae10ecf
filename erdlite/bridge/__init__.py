"""What the page calls. Everything that leaves here is a plain value or a flat array, which JavaScript can take."""
