def three_ways(figure):
    assert figure.number("Edge inference #") < figure.number("CCEM #") < figure.number("Bicubic #")
    before = figure.readout
    figure.picture("flower")
    assert figure.readout != before


def by_hand(figure):
    figure.slide("Steepness", 0)  # a flat 120 misses six pixels by 80 and two by 40
    figure.reads("Typical error: 68.0")
    for label, value in [("Turn", 52), ("Slide", 0), ("Steepness", 3)]:
        figure.slide(label, value)
    figure.reads("A good fit")


def training(figure):
    assert figure.number("error is #") < 3
    figure.slide("Epoch", 1)
    assert figure.number("After 1 epoch, the typical error is #") > 60
    figure.choose("Line")  # the mean of six 200s and three 40s
    figure.reads("The middle pixel is 40, and the network says 147")
    figure.click((1, 1))
    figure.reads("The middle pixel is 80, and the network says 151")


def sixteen_guesses(figure):
    assert 40 < figure.number("networks' is #") < figure.number("weighted mean is #") < 120
    figure.drag("Probe on the networks", (3.5, 4.3))
    assert 120 < figure.number("weighted mean is #") < figure.number("networks' is #") < 200


def two_knobs(figure):
    without = figure.number("original: #")
    figure.slide("Noise put back", 1)
    restored = figure.number("original: #")
    figure.slide("Sharpness", 0)
    assert restored < min(without, figure.number("original: #"))


def patches(figure):
    figure.drag("Pixel 6", (6, 30))  # a = 150 - 30, so the centre is 30 - 120 / 12
    figure.reads("Pixel 6 is 30. Its patch is 20.0 at the centre, and its mean is 30.0")


def directions(figure):
    figure.reads("Weights: upright 1, falling 1, level 1, rising 1")
    figure.choose("Edge")
    figure.reads("Weights: upright 1/6401, falling 1/6401, level 1/6401, rising 1")


def doubling(figure):
    assert figure.number("changes # of") > 5
    figure.slide("Angle", 0)
    figure.reads("changes 0 of")


def close_up(figure):
    at_eight = figure.number("CCEM #")
    figure.slide("Factor", 32)
    assert 3 < figure.number("CCEM #") / at_eight < 5
    assert figure.number("Fitted mesh #") < 3
