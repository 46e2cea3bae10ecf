"""What a browser has the memory for. All are resource limits, in pixels."""

INPUT_PIXELS = 13_000_000
#: A larger image takes only what needs little memory at any size: the fit in tiles, and the classic kernels.
WHOLE_PIXELS = 2_500_000
OUTPUT_PIXELS = 100_000_000
ANIMATION_PIXELS = 50_000_000  #: over all the frames of an input, or of a result, which are all in memory at once
