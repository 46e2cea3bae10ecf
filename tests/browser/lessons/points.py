def budget(figure):
    even, chosen = figure.numbers("even #, chosen #")
    assert chosen < even / 2
    figure.slide("Points", 6)
    figure.reads("36 points, for 0.9% of the pixels")
    assert figure.number("chosen #") > chosen


def misses(figure):
    sky = figure.number("add up to #")
    figure.click((18, 17), panel=2)  # a vertex
    figure.reads("misses this pixel by 0.")
    figure.click((22, 48), panel=2)
    assert figure.number("add up to #") > sky


def insert(figure):
    start = figure.number("error: #")
    figure.press("Insert 1")
    figure.reads("5 points")
    figure.press("Insert 100")
    figure.reads("105 points")
    assert figure.number("error: #") < start / 3
    assert figure.number("# of 101 insertions") > 10


def duel(figure):
    figure.reads("Level. 16 points to go")
    figure.click((36, 44))
    figure.reads("15 points to go")
    yours, greedy = figure.numbers("you #, the greedy rule #")
    figure.drag("Point 1", (30, 5))
    assert figure.number("you #") != yours
    assert figure.number("greedy rule #") == greedy
    figure.press("Undo")
    figure.reads("Level. 16 points to go")


def noisy(figure):
    usual, worst, centroid = figure.numbers("pixel: #. In those chosen: worst #, centroid #")
    assert worst > 1.5 * max(usual, centroid)
    worst, centroid = figure.numbers("picture: worst #, centroid #")
    assert centroid < worst
    figure.slide("Noise", 0)
    worst, centroid = figure.numbers("picture: worst #, centroid #")
    assert worst < centroid


def dither(figure):
    greatest = figure.number("error: #")
    figure.choose("Error diffusion")
    assert figure.number("error: #") < greatest


def race(figure):
    ed, mgh, semmg = figure.numbers("41 points: ED #, MGH #, SEMMG #")
    assert ed > mgh > semmg
    figure.slide("Density", 3)
    ed, mgh, semmg = figure.numbers("328 points: ED #, MGH #, SEMMG #")
    assert ed > semmg > mgh
