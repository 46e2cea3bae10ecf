"""Edge detectors: from pixels to edge maps and edge points."""
