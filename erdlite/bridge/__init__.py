"""What the page calls. Everything that leaves here is a plain value or an array, which JavaScript can take."""
