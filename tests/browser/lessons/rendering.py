def zoom(figure):
    wide = figure.number("shows # of")
    figure.slide("Enlarge", 6)
    figure.reads("At 64×, the window is 4 source pixels wide")
    assert 0 < figure.number("shows # of") < wide / 4


def spans(figure):
    for corner, place in enumerate([(0.5, 0.5), (11, 0.5), (0.5, 11)], 1):
        figure.drag(f"Corner {corner}", place)
    figure.reads("Row 4: the span runs from x = 1 to 7")
    figure.slide("Row", 11)
    figure.reads("no centre is inside. So far, 55 pixels in 10 spans")


def seam(figure):
    figure.reads("17 pixels are drawn more than once")
    figure.choose("Is outside")
    figure.reads("17 pixels are never drawn")
    figure.choose("Is nudged")
    figure.reads("Every pixel is drawn exactly once")


def weights(figure):
    figure.drag("Pixel", (14, 2))
    figure.reads("0.50 a + 0.50 b + 0.00 c")
    assert figure.numbers("blue: #, #, #")[1:] == [150, 125]
    figure.keys("Pixel", "ArrowUp")
    figure.reads("outside the triangle")


def star(figure):
    figure.press("Step forward")
    figure.reads("Turned by 2.25°, with 1 sample in each pixel")
    assert figure.number("samples: #") > 40


def shallow(figure):
    figure.reads("2 different greys")
    figure.choose("3 × 3")
    figure.reads("pixel (9, 1): 3 of 9, so it reads 100. The middle row has 4 different greys")
    figure.click((14, 1))
    figure.reads("pixel (14, 1): 6 of 9, so it reads 160")


def transform(figure):
    figure.drag("Column u", (191.5 - 180, 191.5))
    figure.reads("(-1.50, 0.00) and (0.00, 1.00). Areas are multiplied by 1.50, and the picture is mirrored")
    figure.press("Turn 15°")
    figure.reads("(-0.26, 0.97). Areas are multiplied by 1.50")
    figure.drag("Column v", (191.5, 191.5))
    figure.reads("squashed flat")
