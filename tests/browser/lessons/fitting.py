def three_answers(figure):
    assert figure.number("Fitted mesh #") < figure.number("Bicubic #") < figure.number("MIS #")


def by_hand(figure):
    figure.drag("Left end", (-0.25, 2.9))
    figure.drag("Right end", (6.25, 1.2))
    figure.reads("You have found the edge")
    figure.keys("Left end", "ArrowDown")
    assert 1 < figure.number("difference: #") < 3


def valley(figure):
    figure.reads("1.200 pixels from the edge")
    figure.press("Take the step", times=4)
    assert figure.number("is # pixels from") < 0.005


def solver(figure):
    figure.slide("Round", 12)
    assert figure.number("difference is #") < 3
    assert figure.number("vertex is #") < 0.5
    figure.toggle("Let the vertices move")
    assert figure.number("difference is #") > 10
    figure.drag("Start", (9, 9))
    figure.reads("After 0 rounds")


def stages(figure):
    close = figure.element.locator("canvas").nth(1)
    first = figure.readout
    figure.slide("Stage", 6)
    assert figure.readout != first
    before = close.evaluate("(canvas) => canvas.toDataURL()")
    figure.toggle("Tears")
    assert close.evaluate("(canvas) => canvas.toDataURL()") != before


def trust(figure):
    bare = figure.number("original: #")
    figure.slide("Detail", 1)
    assert figure.number("original: #") < bare
