"""How many helpers the studio starts, with stand-ins for the browser's `navigator`."""

import pytest

from builder.paths import SITE

CAPACITY = """async ([source, device]) => {
  Object.defineProperty(window, "navigator", { value: device });
  const { helperCapacity } = await import(`data:text/javascript,${encodeURIComponent(source)}`);
  return helperCapacity(0);
}"""


@pytest.mark.parametrize(
    ("device", "touch", "helpers"),
    [
        ({"hardwareConcurrency": 8}, True, 1),
        ({"hardwareConcurrency": 8, "deviceMemory": 2}, True, 1),
        ({"hardwareConcurrency": 8, "deviceMemory": 8}, True, 4),
        ({"hardwareConcurrency": 4}, False, 3),
        ({"hardwareConcurrency": 32, "deviceMemory": 32}, False, 4),
    ],
    ids=["iPhone", "small Android", "large Android", "Firefox on a laptop", "workstation"],
)
def test_the_number_of_helpers(new_page, device, touch, helpers):
    source = (SITE / "studio/capacity.js").read_text("utf-8")
    assert new_page(has_touch=touch, is_mobile=touch).evaluate(CAPACITY, [source, device]) == helpers
