"""Every line as one stroke down its middle: a skeleton, its branches joined through junctions, and a pen's route."""
