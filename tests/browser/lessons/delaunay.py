def mosaic(figure):
    figure.picture("houses")
    points, triangles = figure.numbers("# points make # triangles")
    assert triangles == 2 * points - 6  # Euler's formula, with four points on the frame
    forced = figure.number("error is #")
    figure.toggle("Force the outlines")
    assert figure.number("error is #") > forced


def two_ways(figure):
    before = figure.readout
    figure.press("Other points")
    assert figure.readout != before
    thin, thin_error, fat, fat_error = figure.numbers(
        "#° on average, and an error of #. Fat: sharpest corners of #° on average, and an error of #"
    )
    assert thin < fat
    assert thin_error > fat_error


def circle_test(figure):
    figure.reads("d is inside")
    ab, cd = figure.numbers("#° with ab, and #° with cd")
    assert ab < cd
    figure.drag("Point d", (12, 25))
    figure.reads("d is outside")
    ab, cd = figure.numbers("#° with ab, and #° with cd")
    assert ab > cd
    figure.drag("Point d", (12, 21))
    figure.reads("d is on the circle")


def flip_game(figure):
    angle = figure.number("angle is #")
    figure.click((14.5, 2.5))
    figure.reads("After 1 flip,")
    for _ in range(20):
        if "Delaunay" not in figure.readout:
            figure.press("Flip a bad edge for me")
    figure.reads("no bad edges")
    assert figure.number("angle is #") > angle


def playground(figure):
    figure.reads("10 points inside the frame, and 22 triangles")
    figure.click((10, 16))
    figure.reads("11 points inside the frame, and 24 triangles")
    figure.keys("Point 1", "Delete")
    figure.toggle("Voronoi diagram")
    figure.reads("10 points inside the frame, and 22 triangles")


def insertion(figure):
    figure.press("Step forward", 2)
    figure.reads("the old edge flips")
    figure.drag("New point", (15, 6))
    figure.reads("There is a vertex here already")


def growth(figure):
    figure.press("Add 100", 2)
    figure.press("Add 1")
    figure.reads("Point 213")
    assert 2.6 < figure.number("all the points is #") < 3


def forcing(figure):
    figure.reads("6 edges in the way")
    figure.element.get_by_role("slider").press("End")
    assert figure.number("Done in # flips") >= 6
    figure.drag("Second end", (5, 12))
    figure.reads("Done in 0 flips")
