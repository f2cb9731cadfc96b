// The boxes, the buttons and the keys.

function lineKind({ vertical, rate }) {
  return vertical ? "vertical" : rate === 0 ? "horizontal" : "sloped";
}

/** Whether each check box is on, by its id. */
function switches({ layers, view, byClass }, { arranged }) {
  const logarithms = { "log-sigma": view.x.logarithmic, "log-epsilon": view.y.logarithmic };
  return { ...layers, ...logarithms, arrange: arranged, "by-class": byClass };
}

/** Write the state into the controls, except into a box that is being typed in. */
function showControls({ state, cloud }) {
  const { code, line, view } = state;
  const [time, epsilon] = state.grade;
  const values = {
    slope: line.vertical ? "" : code.sigma(line.rate),
    intercept: line.vertical ? "" : line.intercept,
    "line-sigma": code.sigma(time),
    "cursor-value": state.units(state.cursor),
    "cursor-share": state.share,
    "line-kind": lineKind(line),
  };
  for (const [id, value] of Object.entries(values)) if (!byId(id).dataset.typing) byId(id).value = value;
  byId("sloped-form").hidden = line.vertical;
  byId("vertical-form").hidden = !line.vertical;
  byId("cursor-name").textContent = line.vertical ? "ε =" : "σ =";
  for (const [id, on] of Object.entries(switches(state, cloud))) byId(id).checked = on;
  byId("cloud-title").textContent = `${state.byClass ? "Known classes" : "Clusters"} at the cursor`;
  byId("layout").textContent = cloud.caption;
  const bent = lineKind(line) === "sloped" && (view.x.logarithmic || view.y.logarithmic);
  const advice = epsilon < 0 ? "The cursor is below ε = 0, where nothing is born." : "";
  const grips = TOUCH_SCREEN.matches
    ? "Two fingers zoom and pan. Drag the line, ○ or ◆."
    : "Drag the line, its handles ○ or the cursor ◆.";
  const usual = `${grips}${bent ? " Log axes bend it." : ""}`;
  byId("advice").textContent = state.complaint || advice || usual;
  byId("advice").classList.toggle("complaint", Boolean(state.complaint));
}

/**
 * `accept(number)` acts on each number typed into a box, or returns why it cannot. Each starts from the
 * line and the cursor as they were before the typing, so that "24,5" does not leave them at 24.
 */
function bindNumber(explorer, id, accept) {
  const { state } = explorer;
  const box = byId(id);
  let before = null;
  box.addEventListener("input", () => {
    if (!box.dataset.typing) before = { line: state.line, cursor: state.cursor };
    box.dataset.typing = "yes";
    state.setLine(before.line);
    state.setCursor(before.cursor);
    const number = readNumber(box.value);
    state.complaint = Number.isNaN(number)
      ? "Type a number, such as 0.25 or 24,500 or -3e-4."
      : accept(number);
    explorer.update();
  });
  box.addEventListener("blur", () => {
    delete box.dataset.typing;
    state.complaint = null;
    explorer.update();
  });
}

function bindLineControls(explorer) {
  const { state } = explorer;
  const { code, view } = state;
  bindNumber(explorer, "slope", (slope) => {
    if (code.sigma(slope) >= 0)
      return state.setLine(new SlopedLine(code.sigma(slope) + 0, state.line.intercept));
    return code.descending
      ? "σ falls as ε grows, so the slope cannot be positive."
      : "The slope cannot be negative.";
  });
  bindNumber(explorer, "intercept", (intercept) => state.setLine(new SlopedLine(state.line.rate, intercept)));
  bindNumber(explorer, "line-sigma", (sigma) => state.setLine(new VerticalLine(code.sigma(sigma))));
  bindNumber(explorer, "cursor-value", (value) => state.setCursor(state.units(value)));
  byId("cursor-share").addEventListener("input", ({ target }) => {
    state.slideCursor(target.valueAsNumber);
    explorer.update();
  });
  // The line turns about the cursor, so the clusters stay.
  byId("line-kind").addEventListener("change", ({ target }) => {
    const [time, epsilon] = state.grade;
    const [x, y] = view.pixel(state.grade);
    const lines = {
      vertical: new VerticalLine(time),
      horizontal: new SlopedLine(0, epsilon),
      sloped: lineThrough(view, [x, y], [x + 40, y - 30]),
    };
    state.setLine(lines[target.value]);
    state.setCursor(state.line.vertical ? epsilon : time);
    explorer.update();
  });
}

function bindViewControls(explorer) {
  const { state } = explorer;
  for (const layer of Object.keys(state.layers)) {
    byId(layer).addEventListener("change", ({ target }) => {
      state.layers[layer] = target.checked;
      explorer.viewChanged();
    });
  }
  for (const [id, axis] of [
    ["log-sigma", state.view.x],
    ["log-epsilon", state.view.y],
  ]) {
    byId(id).addEventListener("change", ({ target }) => {
      axis.logarithmic = target.checked;
      explorer.fitPlane();
    });
  }
  byId("arrange").addEventListener("change", ({ target }) => {
    explorer.cloud.arrange(target.checked);
    explorer.update();
  });
  byId("by-class").addEventListener("change", ({ target }) => {
    state.byClass = target.checked;
    explorer.update();
  });
  byId("zoom-in").addEventListener("click", () => explorer.zoom(1.5));
  byId("zoom-out").addEventListener("click", () => explorer.zoom(1 / 1.5));
  byId("fit").addEventListener("click", () => explorer.fit());
  byId("open-help").addEventListener("click", () => byId("help").showModal());
  byId("close-help").addEventListener("click", () => byId("help").close());
  byId("details").addEventListener("click", ({ target }) => {
    if (target.dataset.point) explorer.reveal(Number(target.dataset.point));
  });
}

function bindKeys(explorer) {
  const { state } = explorer;
  const { prominent } = state.code;
  const arrow = (dx, dy) => (event) => {
    if (!event.shiftKey) return shiftLine(state, state.handles, [4 * dx, 4 * dy]);
    const [lower, [x, y]] = state.handles;
    const upper = [x + 6 * dx, y + 6 * dy];
    return state.setLine(lineThrough(state.view, lower, upper), [lower, upper]);
  };
  const walk = (stride) => () =>
    explorer.reveal(
      prominent[clamp(prominent.indexOf(state.pinned) + stride, 0, prominent.length - 1)] ?? -1,
    );
  const actions = {
    ArrowLeft: arrow(-1, 0),
    ArrowRight: arrow(1, 0),
    ArrowUp: arrow(0, -1),
    ArrowDown: arrow(0, 1),
    ",": () => state.slideCursor(state.share - 0.01),
    ".": () => state.slideCursor(state.share + 0.01),
    "+": () => explorer.zoom(1.5),
    "=": () => explorer.zoom(1.5),
    "-": () => explorer.zoom(1 / 1.5),
    0: () => explorer.fit(),
    n: walk(1),
    p: walk(-1),
    Escape: () => explorer.pin(-1),
    "?": () => byId("help").showModal(),
  };
  addEventListener("keydown", (event) => {
    const busy = byId("help").open || event.target.matches("select, textarea, input:not([type=checkbox])");
    if (busy || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key](event);
    explorer.update();
  });
}
