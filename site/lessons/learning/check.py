import numpy as np

from figures import Student, expect

from .plain import convolve


def check(student: Student) -> str:
    layer, dice = student.function("layer"), np.random.default_rng(0)
    cases = [(np.array([[0, 0, 9, 2], [0, 9, 9, 2], [0, 9, 9, 2]], float), np.array([[[-1, 1], [-1, 1]]], float))]
    cases += [
        (dice.uniform(0, 9, shape), dice.normal(0, 1, sizes))
        for shape, sizes in [((6, 8), (3, 3, 3)), ((9, 7), (2, 5, 5))]
    ]
    for picture, filters in cases:
        sums = np.array([convolve(picture, weights) for weights in filters])
        side = filters.shape[1]
        windows = np.lib.stride_tricks.sliding_window_view(picture, (side, side))
        slips = {
            "That uses only the first weight of each filter. Add up all the weights, each times its own pixel.": (
                filters[:, :1, :1] * windows[..., 0, 0]
            ),
            "The filters are turned half round. Weight [y, x] meets the pixel y rows down and x across.": (
                [convolve(picture, weights[::-1, ::-1]) for weights in filters]
            ),
            "The filters' rows and columns are swapped. Index both the filter and the picture as [y, x].": (
                [convolve(picture, weights.T) for weights in filters]
            ),
            "Apply the rectifier once, to the whole sum, and not to each term.": (
                np.maximum(windows * filters[:, None, None], 0).sum(axis=(3, 4))
            ),
            "The rectifier replaces a negative sum by 0. It does not take the absolute value.": np.abs(sums),
        }
        mistakes = {advice: np.maximum(values, 0) for advice, values in slips.items()}
        mistakes["The sums are right. Now apply the rectifier, which replaces each negative sum by 0."] = sums
        call = f"For a picture of shape {picture.shape} and filters of shape {filters.shape}, layer"
        expect(call, layer(picture, filters), np.maximum(sums, 0), mistakes=mistakes)
    return "That is a convolutional layer. Below, it runs as the first layer of the real SRCNN."
