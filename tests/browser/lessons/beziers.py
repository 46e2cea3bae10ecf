def traced(figure):
    triangles, nodes = figure.number("of # triangles"), figure.number("with # nodes")
    figure.slide("Simplicity", 1)
    assert 4 < figure.number("with # nodes") < nodes < triangles


def construction(figure):
    figure.slide("t", 0.5)
    figure.drag("Control point 0", (8, 13))
    figure.reads("is (21.0, 5.9). It mixes the four by 0.125, 0.375, 0.375, 0.125")


def one_cubic(figure):
    first = figure.number("point is #")
    figure.slide("Round", 20)
    assert figure.number("point is #") < first / 2


def nodes(figure):
    pieces, error = figure.numbers("# pieces, with a squared error of #")
    figure.slide("Price of a piece", -2)
    assert figure.number("# pieces") > pieces
    assert figure.number("error of #") < error


def hairline(figure):
    figure.reads("25% of the page")
    figure.toggle("Let the red run on underneath")
    figure.reads(" 0% of the page")
