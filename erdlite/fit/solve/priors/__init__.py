"""The priors, or regularisers: what drawings are like, which settles what the pixels leave open."""
