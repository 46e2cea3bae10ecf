"""What can happen to a picture before it is enlarged: a module for each degradation, with its model and its inverse."""
