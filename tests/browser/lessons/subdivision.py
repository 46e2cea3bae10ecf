import pytest


def polish(figure):
    figure.slide("Rounds", 1)
    figure.toggle("Triangles")
    before, after = figure.numbers("After 1 round, # triangles have become # triangles")
    assert after == 4 * before


def curve(figure):
    figure.press("Step forward")
    figure.reads("5 midpoints make 11 points")
    figure.drag("Point 2", (12, 12))
    figure.press("Step forward")
    first = figure.number("goes # pixels")
    assert first == pytest.approx(abs(complex(12 + 25 - 2 * 21, 12 + 19 - 2 * 4)) / 8, abs=0.005)
    figure.press("Step forward", 2)
    assert figure.number("goes # pixels") == pytest.approx(first / 4, abs=0.01)


def masks(figure):
    figure.reads("A new vertex, on an ordinary side. Its weights: 3/8, 3/8, 1/8, 1/8")
    figure.click((16, 14), panel=1)
    figure.reads("6 neighbours. Its weights: 5/8" + 6 * ", 1/16")
    figure.click((16, 0), panel=1)
    figure.reads("on the frame. Its weights: 6/8, 1/8, 1/8")
    figure.click((0, 0), panel=1)
    figure.reads("A corner")


def plateau(figure):
    sharp = figure.number("#% of")
    figure.slide("Rounds", 2)
    assert figure.number("#% of") > 4 * sharp
    figure.choose("A tear")
    assert figure.number("#% of") == 0


def corner(figure):
    assert figure.number("by # pixels") == pytest.approx(12 * 2**0.5 / 6, rel=0.02)
    figure.reads("allows 0.5: too far")
    figure.slide("Distance to the neighbours", 1)
    figure.reads("0.23 pixels. At this angle the thesis allows 0.5: near enough")


def adapt(figure):
    figure.click((5, 30), (5, 6), (45, 6))
    figure.reads("Douglas-Peucker keeps 3 points")
    figure.reads("mends 1 corner: it keeps 5 points, and strays up to 0.2 pixels")
    assert figure.number("up to # pixels") > 5


def corners_kept(figure):
    before = figure.readout
    figure.picture("moon")
    assert figure.readout != before
    plain, adaptive = figure.numbers("take # with Douglas-Peucker, and #")
    assert plain < adaptive <= 3 * plain
