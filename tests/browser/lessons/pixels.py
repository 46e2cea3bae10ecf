def four_ways(figure):
    assert figure.number("Nearest #") > figure.number("Lanczos #") > 5
    figure.picture("apricot")
    figure.drag("Window", (24, 34))  # the middle of the fruit is flat
    figure.reads("Nearest 0.0, Bilinear 0.0")


def one_edge(figure):
    figure.drag("Edge", (5.75, 228))
    figure.reads("25% of pixel 6 is dark. 0.25 × 40 + 0.75 × 200 = 160")
    figure.keys("Edge", "Shift+ArrowRight")
    figure.reads("= 120")


def coverage(figure):
    figure.drag("Left point", (1, 2))
    figure.drag("Right point", (6, 2))
    figure.reads("50% of pixel (4, 2) is dark, so it reads 120")
    figure.keys("Choose a pixel", "ArrowDown")
    figure.reads("100% of pixel (4, 3) is dark, so it reads 40")


def enlarge_edge(figure):
    figure.choose("Bilinear")
    figure.drag("Edge", (4.5, 228))
    figure.reads("the rise takes 0.80 pixels. Values run from 40 to 200: no overshoot")


def kernel_sum(figure):
    figure.drag("Probe", (3.5, -45))
    figure.reads("0.50 × 200 + 0.50 × 120 = 160")
    figure.choose("Bicubic")  # half way, Keys's weights are (-1, 9, 9, -1) / 16
    figure.reads("-0.06 × 70 + 0.56 × 200 + 0.56 × 120 - 0.06 × 170 = 165")


def stairs(figure):
    smooth = figure.number("up to # pixels")
    figure.choose("Nearest")
    assert 0 < smooth < 0.15 < 0.4 < figure.number("up to # pixels")


def read_back(figure):
    figure.drag("Left end", (0, 2.25))
    figure.drag("Right end", (7, 2.25))
    figure.reads("1 + 1 + 0.75 + 0 + 0 + 0 = 2.25")


def way_ahead(figure):
    figure.picture("flower")
    assert figure.number("mesh #") < figure.number("Lanczos #")


def gamma(figure):
    figure.reads("average to 120, but the light is stored as 149. Ignoring that misplaces the edge by 0.18 pixels")
    figure.drag("Mixture", (200, 0.5))
    figure.reads("100% light. The numbers average to 200, but the light is stored as 200")
