def three_answers(figure):
    assert figure.number("Fitted mesh #") < figure.number("Bicubic #") < figure.number("MIS #")
    before = figure.readout
    figure.picture("elephant")
    assert figure.readout != before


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
    assert figure.number("vertex is #") < 0.3
    figure.toggle("Let the vertices move")
    assert figure.number("difference is #") > 10
    figure.toggle("Let the vertices move")
    figure.drag("Start", (11, 11))
    figure.slide("Round", 12)
    assert figure.number("vertex is #") > 2


def stages(figure):
    figure.reads("Edge points.")
    figure.slide("Stage", 5)
    first = figure.number("are # levels")
    figure.slide("Stage", 8)
    assert figure.number("are # levels") < first


def thin_line(figure):
    figure.reads("differ by up to 0 levels")
    figure.slide("Width of the second", 1.6)  # 40 levels darker over one row, where the thin line gives 64
    figure.reads("differ by up to 24 levels")


def trust(figure):
    photograph, bare = figure.numbers("trust: #%. Typical error against the original: #")
    figure.slide("Detail", 1)
    assert figure.number("original: #") < bare
    figure.picture("elephant")
    assert figure.number("trust: #") > 80 > photograph


def small_star(figure):
    large = figure.number("wrong is #")
    figure.slide("Size", 3)
    assert large < 10 < figure.number("wrong is #")
