def outlines(figure):
    pixels, lines, points = figure.numbers("# edge pixels have become # polylines with # points")
    figure.slide("Tolerance", 3)
    assert figure.numbers("# edge pixels have become # polylines") == [pixels, lines]
    assert figure.number("with # points") < points < pixels / 4


def links(figure):
    figure.toggle("No short cuts round corners")
    figure.reads("3 ends and 1 junction.")
    figure.click((12, 3))  # cuts the ring open
    figure.reads("5 ends and 1 junction.")


def walk(figure):
    figure.slide("Links walked", 30)
    figure.reads("4 polylines, 1 closed")
    figure.press("Clear")
    figure.click((1, 1), (9, 5))  # one quick stroke leaves no gaps
    figure.reads("1 polyline, 0 closed")
    figure.keys("Paint pixels", "ArrowRight", "ArrowRight", "Enter", "ArrowRight", "Enter")
    figure.reads("2 polylines, 0 closed")


def every_nth(figure):
    figure.click((10, 20), (25, 10), (40, 20))
    figure.slide("Points kept", 2)
    figure.reads("The worst miss is 10.00 pixels")


def chord_distance(figure):
    figure.drag("Point", (23, 4))  # 4 across and 3 up from b
    figure.reads("beyond b, so b is nearest. The distance is 5.00")


def splitting(figure):
    figure.keys("Draw a curve", "Enter", "Shift+ArrowRight", "Shift+ArrowDown", "Enter")
    figure.reads("2 of 21 points are kept. The furthest is 7.07 away")
    figure.press("Step forward")
    figure.reads("3 of 21 points are kept. The furthest is 0.00 away, within the tolerance: done")


def price(figure):
    figure.reads("needs 16 points")
    figure.slide("Tolerance", 0.5)
    figure.reads("needs 32 points")
    figure.toggle("Traced from pixels")
    assert figure.number("needs # points") > 32


def crossing(figure):
    figure.reads("do not cross")
    figure.slide("Tolerance", 4)
    figure.reads("cross at 2 places")
