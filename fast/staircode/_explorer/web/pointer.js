// The mouse, the pen and the finger.

/** How much further than a mouse a finger may be from what it means, in pixels. */
const FINGER_SLACK = 14;

function pixelIn(canvas, { clientX, clientY }) {
  const frame = canvas.getBoundingClientRect();
  return [clientX - frame.left, clientY - frame.top];
}

/**
 * Hovering a point highlights it and clicking pins it. On a press, `grab(pixel, slack)` may take hold of
 * something, and then returns what to do with each later pixel of the drag; `shape(pixel)` names the pointer's
 * shape over such a thing. Any other drag is given to `slide(pixel)`, or to `pan(dx, dy)`, except
 * that one finger never pans, and is left to scroll the page when it goes up or down.
 */
function bindPanel(explorer, panel, { grab = () => null, shape = () => null, slide, pan }) {
  const { canvas } = panel;
  const { state } = explorer;
  let drag = null;
  canvas.addEventListener("pointerdown", (event) => {
    drag = null;
    if (event.button !== 0 || (event.pointerType === "touch" && !event.isPrimary)) return;
    // A touch does not always take the focus from a box, whose half-typed number would then stay.
    if (document.activeElement.matches("input, textarea")) document.activeElement.blur();
    canvas.setPointerCapture(event.pointerId);
    const [start, slack] = [pixelIn(canvas, event), event.pointerType === "touch" ? FINGER_SLACK : 0];
    const held = grab(start, slack);
    drag = { start, slack, held, moved: false, move: held ?? slide ?? (slack ? null : panning(start, pan)) };
  });
  const keepFromScrolling = (event) => drag?.held && event.cancelable && event.preventDefault();
  canvas.addEventListener("touchstart", keepFromScrolling, { passive: false });
  canvas.addEventListener("pointermove", (event) => {
    const pixel = pixelIn(canvas, event);
    if (drag) {
      const { start, slack, held } = drag;
      if (!drag.moved && distance(pixel, start) <= 3 + slack / 3) return;
      const upright = Math.abs(pixel[1] - start[1]) > Math.abs(pixel[0] - start[0]);
      if (!drag.moved && slack && !held && upright) drag.move = null;
      drag.moved = true;
      state.hovered = -1;
      drag.move?.(pixel);
      explorer.update();
    } else if (event.pointerType !== "touch") {
      const grip = shape(pixel);
      explorer.hover(grip ? -1 : panel.pointAt(pixel), [event.clientX, event.clientY]);
      canvas.style.cursor = grip ?? (state.hovered >= 0 ? "pointer" : "");
    }
  });
  canvas.addEventListener("pointerup", () => {
    if (drag && !drag.moved && !shape(drag.start)) {
      const x = panel.pointAt(drag.start, drag.slack);
      explorer.pin(x === state.pinned ? -1 : x);
    }
    drag = null;
  });
  canvas.addEventListener("pointercancel", () => (drag = null));
  canvas.addEventListener("pointerleave", () => explorer.hover(-1));
}

/** A drag that reports each move as a difference. */
function panning(start, pan) {
  let last = start;
  return (pixel) => {
    pan(pixel[0] - last[0], pixel[1] - last[1]);
    last = pixel;
  };
}

/** The wheel zooms, two fingers zoom and pan, and a double click fits. */
function bindZoom(canvas, { zoom, pan, fit }) {
  const wheel = (event) => {
    event.preventDefault();
    // A pinch on a touchpad arrives as a small turn of the wheel with Ctrl held.
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 5 : 1);
    zoom(pixelIn(canvas, event), Math.exp(-clamp(pixels, -240, 240) / 500));
  };
  let last = null;
  const pinch = (event) => {
    if (event.targetTouches.length !== 2 || !event.cancelable) return;
    event.preventDefault();
    const [a, b] = [...event.targetTouches].map((touch) => pixelIn(canvas, touch));
    const now = { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], gap: Math.max(distance(a, b), 1) };
    if (last && event.type === "touchmove") {
      pan(now.middle[0] - last.middle[0], now.middle[1] - last.middle[1]);
      zoom(now.middle, now.gap / last.gap);
    }
    last = now;
  };
  canvas.addEventListener("wheel", wheel, { passive: false });
  for (const type of ["touchstart", "touchmove"]) canvas.addEventListener(type, pinch, { passive: false });
  canvas.addEventListener("touchend", () => (last = null));
  canvas.addEventListener("dblclick", fit);
}

/** Shift the line, whose handles were at `handles`, by a step in pixels. */
function shiftLine(state, handles, [dx, dy]) {
  const moved = handles.map(([x, y]) => [x + dx, y + dy]);
  state.setLine(lineThrough(state.view, ...moved), moved);
}

function bindPlane(explorer) {
  const { plane, state } = explorer;
  const { view } = state;
  const grab = (start, slack) => {
    const grip = plane.gripAt(start, slack);
    if (!grip) return null;
    const { handles } = state;
    const inside = ([x, y]) => [
      clamp(x, view.x.from, view.x.to),
      clamp(y, view.y.to, Math.min(view.y.from, view.y.pixel(0))),
    ];
    if (grip === "cursor") return (pixel) => state.slideCursor(state.trace.nearest(pixel).share);
    if (grip === "line")
      return (pixel) => shiftLine(state, handles, [pixel[0] - start[0], pixel[1] - start[1]]);
    const pivot = handles[grip === "lower" ? 1 : 0];
    return (pixel) => {
      if (distance(inside(pixel), pivot) < 2 * GRIP) return;
      // Taken past the pivot on both axes, the handle becomes the other end.
      const ends = [pivot, inside(pixel)].sort((a, b) => a[0] - a[1] - (b[0] - b[1]));
      state.setLine(lineThrough(view, ...ends, pivot), ends);
    };
  };
  const shape = (pixel) =>
    ({ cursor: "grab", lower: "grab", upper: "grab", line: "move" })[plane.gripAt(pixel)];
  const pan = (dx, dy) => {
    view.x.pan(dx);
    view.y.pan(dy);
    explorer.viewChanged();
  };
  bindPanel(explorer, plane, { grab, shape, pan });
  bindZoom(plane.canvas, {
    zoom: (pixel, factor) => explorer.zoom(factor, pixel),
    pan,
    fit: () => explorer.fit(),
  });
}

function bindRows(explorer, panel) {
  const { state } = explorer;
  const slide = ([x]) => state.slideCursor(state.trace.share(panel.axis.value(x)));
  const shape = ([x]) =>
    panel.axis && Math.abs(panel.axis.pixel(state.cursor) - x) <= 3 ? "ew-resize" : null;
  bindPanel(explorer, panel, { slide, shape });
}

function bindCloud(explorer) {
  const { cloud } = explorer;
  const redrawn =
    (method) =>
    (...given) => {
      cloud[method](...given);
      explorer.update();
    };
  const [zoom, pan, fit] = ["zoom", "pan", "fit"].map(redrawn);
  bindPanel(explorer, cloud, { pan });
  bindZoom(cloud.canvas, { zoom, pan, fit });
  byId("fit-cloud").addEventListener("click", fit);
}
