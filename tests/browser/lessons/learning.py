SCORES = "Bicubic #, SRCNN #"


def learnt(figure):
    figure.picture("elephant")
    bicubic, srcnn = figure.numbers(SCORES)
    assert srcnn > bicubic + 3


def example(figure):
    before = figure.number("is # levels")
    figure.slide("Factor", 2)
    assert figure.number("is # levels") < before


def one_filter(figure):
    assert figure.number("from #") < -100
    figure.toggle("Rectifier")
    figure.reads("from 0 to")


def training(figure):
    figure.reads("After 0 steps, it gains 0.00 dB")
    figure.slide("Round", 4)
    assert figure.number("After 160 steps, it gains #") > 0.7


def wrong_factor(figure):
    figure.choose("2×")
    bicubic, srcnn = figure.numbers(SCORES)
    assert srcnn < bicubic
    figure.choose("for 2×")
    assert figure.numbers(SCORES)[1] > bicubic + 3


def against_the_mesh(figure):
    """Fitting is slow, and other lessons run it, so only the window is moved."""
    figure.keys("Window", "ArrowLeft")
    bicubic, *rivals = figure.numbers(f"{SCORES}, Fitted mesh #")
    assert min(rivals) > bicubic
