def overview(figure):
    edges = figure.number("pixels, # are marked")
    figure.picture("duck")
    fewer = figure.number("pixels, # are marked")
    figure.choose("2. Ridges")
    assert 200 < fewer < edges
    assert figure.number("pixels, # are steeper") > fewer


def arithmetic(figure):
    figure.choose("Ramp")
    figure.reads("the gradient is (20.0, 0.0)")
    figure.choose("Corner")
    figure.click((6, 3))  # just above a step of 160, which a central difference halves
    figure.reads("At (6, 3) the gradient is (0.0, 80.0)")


def steep_pixels(figure):
    figure.reads("the bright edge is 5 pixels wide")
    figure.drag("Threshold", (31.5, 45))
    figure.reads("the bright edge is 1 pixel wide, and the faint one is lost")


def suppression(figure):
    figure.reads("dropped")
    figure.keys("Choose a pixel", "ArrowRight")
    behind, here, ahead = figure.numbers("Behind #, here #, ahead #")
    assert here > max(behind, ahead)
    figure.reads("kept")


def choose_cut(figure):
    figure.press("Go to the peak")
    best = figure.number("= #")
    figure.keys("Cut", "Shift+ArrowRight")
    assert figure.number("= #") < best
    figure.keys("Cut", "Shift+ArrowLeft", "Shift+ArrowLeft")
    assert figure.number("= #") < best


def linking(figure):
    _, _, weak = figure.numbers("# strong, # linked, # weak")
    figure.element.get_by_role("slider", name="Spread").press("End")
    _, linked, dropped = figure.numbers("# strong, # linked, # weak and never reached")
    assert linked + dropped == weak
    assert min(linked, dropped) > 30
    figure.slide("High threshold", 55)
    figure.reads("0 strong, 0 linked")


def junction(figure):
    figure.slide("Blur σ", 2)
    figure.reads("2 pieces: the stem stops short")


def usan(figure):
    figure.reads("in 1 piece, and Canny")
    figure.click((4, 4))
    figure.reads("37.0 of 37")
    figure.click((9, 11))  # a quarter of the disc, with its two borders: 4 + 4 + 3 + 2
    figure.reads("13.0 of 37")
    figure.slide("Noise", 20)
    assert figure.number("SUSAN marks #") > 2 * figure.number("Canny #")
