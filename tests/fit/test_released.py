"""Code written against the first release's lessons."""

import numpy as np

from erdlite.fit.camera import Camera
from erdlite.fit.draft import Draft, triangulate
from erdlite.fit.fitting import fit_draft, plan_for
from erdlite.fit.means import measure_means
from erdlite.fit.network import Network
from erdlite.fit.solve import improve
from erdlite.fit.subject import Subject, compare
from erdlite.fit.trust import weigh
from erdlite.steps import drain

EDGE = np.repeat(np.float32([200, 200, 160, 40, 40]), 7).reshape(5, 7, 1)


def test_a_tear_placed_by_hand_moves_to_the_edge():
    subject = Subject.of(EDGE, Camera())
    draft = triangulate(Network(np.array([-0.5 + 2j, 6.5 + 2j]), np.array([[0, 1]]), np.array([[[40.0], [200]]])), EDGE)
    before = compare(draft, subject)
    assert isinstance(before.draft, Draft)
    assert before.subject.camera == Camera()
    assert np.allclose(before.residual, EDGE.ravel() - measure_means(draft).planes)
    assert compare(triangulate(improve(before).network, EDGE), subject).error.mean() < before.error.mean() / 10


def test_a_plan_may_be_a_string_of_letters():
    subject = Subject.of(EDGE, Camera())
    for plan in ("-pp", plan_for(subject, 1)):
        trust, _ = weigh(compare(drain(fit_draft(subject, plan)), subject))
        assert trust.mean() > 0.5
