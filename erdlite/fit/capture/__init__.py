"""What happened to the file: the degradation model, and how each part of it is recognised."""
