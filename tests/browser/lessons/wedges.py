def landscape(figure):
    vertices, colours, tears = figure.numbers("# vertices hold # colours. # mesh edges are torn")
    assert vertices + tears / 2 < colours <= vertices + 2 * tears
    view = figure.element.locator("canvas").nth(1)
    before = view.evaluate("(canvas) => canvas.toDataURL()")
    figure.click((200, 170), (300, 170), panel=1)
    assert view.evaluate("(canvas) => canvas.toDataURL()") != before
    figure.toggle("Tears")
    figure.reads("120 vertices hold 120 colours. 0 mesh edges are torn")


def heights(figure):
    figure.keys("Vertex B", "Shift+ArrowUp", "ArrowUp")
    figure.reads("(220 + 120) / 2 = 170.0")
    figure.drag("Vertex A", (200, 335))
    figure.reads("(0 + 120) / 2 = 60.0")


def squeeze(figure):
    figure.slide("Width of the ramp", 1)
    figure.choose("16×")
    figure.reads("8 vertices hold 8 values, and make a ramp. At 16×, the blur is 16 pixels wide")
    figure.slide("Width of the ramp", 0)
    figure.reads("6 vertices hold 8 values, and make a tear. At 16×, the blur is 1 pixel wide")


def fan(figure):
    figure.reads("3 tears at the middle vertex: 3 wedges")
    figure.click((16, 10))
    figure.reads("2 tears at the middle vertex: 2 wedges")
    figure.click((7, 15))
    figure.reads("1 tear at the middle vertex: 1 wedge.")


def match(figure):
    assert figure.number("error: #") > 20
    figure.keys("Left wedge", *["Shift+ArrowUp"] * 4, "ArrowUp")
    figure.keys("Right wedge", "Shift+ArrowUp", "ArrowUp", "ArrowUp")
    figure.keys("Front wedge", *["Shift+ArrowDown"] * 5, "ArrowUp", "ArrowUp")
    figure.reads("240, 170, 20. Typical error: 0.0. A perfect match")


def search(figure):
    figure.reads("reads 200")
    figure.slide("Blur", 3)
    figure.reads("stops 1.50 pixels out")
    assert figure.number("# too dark") > 40


def one_face(figure):
    start = figure.number("error is #")
    figure.press("Solve")
    assert figure.number("error is #") < start / 10
    wide = figure.number("# too dark")
    figure.slide("Width of the triangle", 2)
    figure.press("Solve")
    assert figure.number("# too dark") > 2 * wide


def neighbours(figure):
    figure.reads("reads 2 pixels. It gets 200, which is just right")
    figure.drag("Upper neighbour", (11, 3))
    assert figure.number("# too dark") > 5


def three_rules(figure):
    before = figure.readout
    figure.picture("moon")
    assert figure.readout != before
    search, optimised, backfilled = figure.numbers("Line search #, Optimisation #, Backfilling #")
    assert optimised < min(search, backfilled)
