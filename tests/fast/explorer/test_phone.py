"""The page under a finger, in Chromium's emulation of a phone."""

import numpy as np
import pytest

from tests.fast.explorer.driver import LINE_MIDDLE
from tests.fast.explorer.samples import four_points, towns


def swipe(phone, *fingers):
    """Each finger goes from a place in the window by a step. The browser decides what that means."""
    session = phone.tab.context.new_cdp_session(phone.tab)
    for share in np.linspace(0, 1, 6).tolist():
        points = [
            {"x": x + share * dx, "y": y + share * dy, "id": k}
            for k, ((x, y), (dx, dy)) in enumerate(fingers)
        ]
        session.send(
            "Input.dispatchTouchEvent",
            {"type": "touchMove" if share else "touchStart", "touchPoints": points},
        )
    # A finger that rests before it lifts does not fling the page.
    phone.tab.wait_for_timeout(120)
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    session.detach()
    phone.settle()


def centred(phone, panel, pixel):
    phone.tab.evaluate(f"explorer.{panel}.canvas.scrollIntoView({{ block: 'center' }})")
    phone.settle()
    return np.array(phone.place(panel, pixel))


def scrolled(phone):
    return phone.tab.evaluate("scrollY")


@pytest.mark.parametrize("panel", ["plane", "cloud", "bars"])
def test_a_swipe_over_a_picture_scrolls_the_page_and_changes_nothing(phone, panel):
    phone.open(four_points(), slope=0, intercept=0.5)
    view = phone.tab.evaluate("viewFragment(explorer)")
    start, top = centred(phone, panel, "[150, 70]"), scrolled(phone)
    swipe(phone, (start, (15, 100)))
    assert scrolled(phone) < top - 50
    assert phone.tab.evaluate("viewFragment(explorer)") == view


@pytest.mark.parametrize(
    ("panel", "places"),
    [
        ("cloud", ["cloud.pixel(0)", "cloud.pixel(2)"]),
        ("plane", [f"state.view.pixel([{x}, {x}])" for x in (2, 3)]),
    ],
)
def test_two_fingers_zoom_and_pan_a_picture_and_not_the_page(phone, panel, places):
    view = phone.open(four_points(), slope=0, intercept=0.5).line_and_grade()
    first, second = (centred(phone, panel, place) for place in places)
    top, middle, half, shift = scrolled(phone), (first + second) / 2, np.array([30, 0]), np.array([10, 20])
    swipe(phone, (middle - half, shift - half), (middle + half, shift + half))
    for place, before in zip(places, (first, second), strict=True):
        np.testing.assert_allclose(phone.place(panel, place), middle + shift + 2 * (before - middle), atol=4)
    assert (scrolled(phone), phone.tab.evaluate("visualViewport.scale")) == (top, 1)
    assert phone.line_and_grade() == view


def test_a_finger_takes_the_line_from_nearby_and_slides_the_cursor_across_the_barcode(phone):
    phone.open(four_points(), slope=0, intercept=1)
    start, top = centred(phone, "plane", LINE_MIDDLE), scrolled(phone)
    swipe(phone, (start + np.array([0, 17]), (0, -80)))
    assert phone.number("intercept") > 1.5
    assert scrolled(phone) == top
    cursor = phone.number("cursor-value")
    swipe(phone, (centred(phone, "bars", "[200, 70]"), (-90, 10)))
    assert phone.number("cursor-value") < cursor


def test_the_answer_to_find_or_to_a_tap_is_on_the_screen(phone):
    def answer():
        phone.settle()
        box = phone.tab.locator("#details p").first.bounding_box()
        assert 0 < box["y"] < 640 - box["height"]
        return phone.text("#details h3")

    phone.open(four_points()).find("c")
    assert answer().endswith("c")
    phone.tab.touchscreen.tap(*centred(phone, "tree", "[150, tree.rows.get(0)]"))
    assert answer().endswith("a")


def test_nothing_is_clipped_on_a_phone(phone):
    phone.tab.set_viewport_size({"width": 320, "height": 600})
    phone.open(towns(), title="a_very_long_file_name" * 3, max_points=100, classes=np.arange(200) % 20)
    assert "Two fingers" in phone.text("#advice")
    phone.tab.click("#betti")
    phone.tab.click("#open-help")
    clipped = phone.tab.evaluate("""() => {
        const clipped = [...document.querySelectorAll("html, h1, p, section, dialog, #details")]
            .filter((node) => node.scrollWidth > node.clientWidth
                || (!node.matches("html, dialog") && node.scrollHeight > node.clientHeight))
            .map((node) => node.id || node.tagName);
        CanvasPen.prototype.text = function (text, x, y, style = {}) {
            const width = style.upright ? 0 : textWidth(text, style);
            const left = x - width * { left: 0, center: 0.5, right: 1 }[style.align ?? "left"];
            if (left < 0 || left + width > this.context.canvas.width) clipped.push(text);
        };
        explorer.viewChanged();
        explorer.render();
        return clipped;
    }""")
    assert clipped == []
