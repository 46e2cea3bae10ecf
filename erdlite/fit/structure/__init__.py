"""What the pixels tell of how a drawing was made, before any curve is found."""
