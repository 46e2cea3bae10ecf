def lettering(figure):
    assert figure.number("fitted mesh #") < figure.number("bicubic #")


def valley(figure):
    figure.reads("The pixels cost 0, and the prior 0")
    figure.slide("Weight λ", 0.01)
    figure.reads("The pixels cost 0, and the prior 64")


def inks(figure):
    figure.reads("4 inks found")
    figure.click((1, 1))
    figure.reads("It is 0% of the way from (250, 244, 228)")


def two_sides(figure):
    figure.slide("Width", 0.3)
    figure.reads("The slopes peak 2.00 apart. The coverages add up to 0.30")


def stroke(figure):
    noisy = figure.number("typically #")
    figure.slide("Weight λ", 0.5)
    assert figure.number("typically #") < noisy / 2


def thin_line(figure):
    figure.reads("differ by up to 0 levels")
    figure.slide("Width of the second", 1.6)  # 40 levels darker over one row, where the thin line gives 64
    figure.reads("differ by up to 24 levels")


def small_star(figure):
    large = figure.number("wrong is #")
    figure.slide("Size", 3)
    assert figure.number("wrong is #") > 2 * large


def sprite(figure):
    assert figure.number("# pixels have") == 0
    figure.slide("Strength", 0.8)
    assert figure.number("# pixels have") > 4
