"""SRCNN: bicubic enlargement, corrected by a three-layer convolutional network.

From Dong, Loy, He and Tang, "Learning a Deep Convolutional Network for Image Super-Resolution". `network` is the
forward pass, `learning` the backward pass and the optimiser, and `enlarging` the method. The weights in `weights/`
come from `python -m training`.
"""
