def stages(figure):
    bicubic, last = figure.numbers("scores # dB, and the enlarger #")
    figure.choose("1. Smooth")
    assert bicubic < figure.number("enlarger #") < last


def steepness(figure):
    plain = figure.number("enlarger #")
    figure.slide("Gain g", 3)
    assert figure.number("enlarger #") > plain + 1
    figure.picture("astronaut")
    assert figure.number("enlarger #") < figure.number("scores #")


def promise(figure):
    before = figure.number("residual is #")
    figure.slide("Rounds", 1)
    assert figure.number("residual is #") < before / 3
