def before_and_after(figure):
    plain, adaptive = figure.numbers("has # tears, and MIS's #")
    assert 0 < plain < adaptive
    figure.picture("elephant")
    assert figure.number("has # tears") != plain


def between_pixels(figure):
    figure.slide("Factor", 3)
    figure.reads("drawn at 82,944 places")


def poor_witnesses(figure):
    triangles, empty, mixed = figure.numbers("Of # triangles, # hold no pixel, and # hold")
    assert 0 < empty < mixed < triangles
    before = figure.number("Smudged: #")
    figure.toggle("Backfill the wedges")
    assert before != figure.number("Smudged: #") > before / 2


def keep_clear(figure):
    near, far = figure.numbers("# points are on or beside an edge pixel, and # are")
    assert near > far
    before = figure.number("Smudged: #")
    figure.toggle("Keep points clear of edges")
    assert figure.number("# points are on") == 0
    assert figure.number("Smudged: #") < before / 5


def outlines(figure):
    segments, area = figure.number("# segments"), figure.number("has #%")
    figure.slide("Rounds of subdivision", 3)
    assert figure.number("become #") == 8 * segments
    assert figure.number("has #%") < area - 10


def switchboard(figure):
    figure.reads("This is MIS.")
    error = figure.number("original: #")
    for change in ["Simplify adaptively", "Subdivide", "Keep clear", "Backfill"]:
        figure.toggle(change)
    figure.reads("This is SEMMG.")
    assert figure.number("original: #") < error


def one_disc(figure):
    before = figure.number("up to # pixels")
    figure.keys("Centre", "Shift+ArrowRight")
    figure.reads("(9.8, 9.6)")
    assert 0.2 < figure.number("up to # pixels") != before
