import pytest


def guess(figure):
    figure.drag("Dark grey", (1, 44))
    figure.drag("Light grey", (3, 208))
    figure.reads("predict 44, 126, 208. That leaves 0, -12, 0")


def bowl(figure):
    figure.drag("Light grey", (204, 96))
    figure.reads("residuals are 4, -8, 4, so E = 96. ½ r₂ + r₃ = 0. This is the bottom")


def landscape(figure):
    for button in ["Best d", "Best \u2113"]:
        figure.press(button)
    assert figure.number("E = #") > 100
    for button in ["Best d", "Best \u2113"] * 2:
        figure.press(button)
    figure.reads("d = 40.0 and \u2113 = 204.0 give E = 96.0")


def worked(figure):
    figure.reads("= 101 0.25 d + 1.25 \u2113 = 57 + 208 = 265 So d = 40 and \u2113 = 204")
    figure.drag("Pixel 2", (1.8, 126))
    figure.reads("So d = 44 and \u2113 = 208")


def witnesses(figure):
    figure.slide("Pixels", 3)
    fewer = figure.number("typically #")
    figure.slide("Pixels", 4)
    assert figure.number("typically #") == pytest.approx(fewer / 2, rel=0.2)
