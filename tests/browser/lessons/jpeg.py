def worn(figure):
    assert figure.number("fitted mesh #") < figure.number("bicubic #")


def waves(figure):
    assert figure.number("error is #") > 20
    figure.slide("Patterns", 64)
    figure.reads("error is 0.0")


def rounding(figure):
    zeros = figure.number("# of the 64")
    figure.slide("Quality", 10)
    figure.click((0, 0))
    figure.reads("÷ 80 rounds")  # the standard's first step, 16, is five times as large at this quality
    assert figure.number("# of the 64") > zeros


def marks(figure):
    poor = figure.number("error is #")
    figure.slide("Quality", 90)
    assert figure.number("error is #") < poor / 3


def chroma(figure):
    figure.reads("The left keeps 50% of the numbers, and the right 75%")
    figure.slide("One sample for each", 1)
    figure.reads("keeps 100%")


def box(figure):
    figure.drag("Guess", (167, 78))
    figure.reads("is 100 from the original, and its projection is 33")


def restoring(figure):
    first = figure.number("error is #")
    figure.slide("Round", 10)
    assert figure.number("error is #") < first


def guided(figure):
    figure.slide("The edge is at", 2.5)
    assert figure.numbers("up to # levels out, and the rebuilt chroma up to #") == [40, 0]
