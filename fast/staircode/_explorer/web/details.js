// The text under the data: the legend, or all about the point in focus.

const GLYPHS = { circle: "●", square: "■", triangle: "▲", diamond: "◆" };
const STEPS_LISTED = 200;
/** What a legend's column needs beside a name: a mark, a count and the gaps. */
const BESIDE_NAME = 72;

function pinButton(x, properties, text) {
  const button = element("button", { type: "button", ...properties }, text);
  button.dataset.point = x;
  return button;
}

/** A name that pins its point when clicked. */
function pointButton({ names }, x, width) {
  return pinButton(x, { className: "point", title: names.texts[x] }, names.short(x, width, { size: 12 }));
}

function describeColours(state, width) {
  const { hint, entries } = legendOf(state, width, { size: 13 });
  const items = entries.map(({ mark: { fill, shape = "circle" }, text, whole = text, count, point }) =>
    element(
      "li",
      {},
      element("span", { className: "swatch", style: `color: ${fill}` }, GLYPHS[shape]),
      point === undefined
        ? element("span", { className: "plain", title: whole }, text)
        : pinButton(point, { className: "point", title: whole }, text),
      element("span", { className: "size" }, brief(count)),
    ),
  );
  return [
    element("h3", {}, capitalised(countAtCursor(state))),
    element("p", { className: "hint" }, hint),
    element("ul", {}, ...items),
  ];
}

function stepTable(state, x, width) {
  const { code } = state;
  const [first, end] = [code.offsets[x], code.offsets[x + 1]];
  const listed = (array) => [...array.subarray(first, Math.min(end, first + STEPS_LISTED))];
  const [sigmas, heights] = [
    state.sigmas.write(listed(code.times)),
    state.scales.write(listed(code.heights)),
  ];
  const row = (tag, ...cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const rows = listed(code.conquerors).map((conqueror, i) =>
    row("td", sigmas[i], heights[i], conqueror < 0 ? "nobody" : pointButton(state, conqueror, width)),
  );
  if (end - first > STEPS_LISTED)
    rows.push(row("td", "…", "…", counted(end - first - STEPS_LISTED, "more step")));
  return element("table", {}, row("th", "from σ", "oldest until ε", "then joins"), ...rows);
}

function describePoint(state, x, width) {
  const { code, clusters } = state;
  const elder = clusters.labels[x];
  const size = `${code.complete ? "" : "at least "}${counted(clusters.sizes[x], "point")}`;
  const link = () => element("span", { className: "unbroken" }, pointButton(state, elder, width), ".");
  let cluster = ["not yet born."];
  if (elder === x) cluster = [`the oldest of a cluster of ${size}.`];
  else if (elder >= 0) cluster = ["in the cluster of ", link()];
  const back = pinButton(-1, { className: "release" }, `Back to ${state.byClass ? "classes" : "clusters"}`);
  return [
    element("h3", {}, ...(x === state.pinned ? [back] : []), code.name(x)),
    element("p", {}, fateOnLine(state, x), " At the cursor: ", ...cluster, classText(code, x)),
    element("p", { id: "gluing" }, gluingText(state, x)),
    stepTable(state, x, width),
  ];
}

/** What has not changed is left in place: a button that is replaced loses its focus, and a click under way. */
function showDetails(state, panelWidth) {
  const box = byId("details");
  const width = Math.floor(panelWidth / 2 - BESIDE_NAME);
  const fresh = state.focus >= 0 ? describePoint(state, state.focus, width) : describeColours(state, width);
  document.body.classList.toggle("pinned", state.pinned >= 0);
  if (fresh.length === box.children.length && fresh.every((node, i) => node.isEqualNode(box.children[i])))
    return;
  const focused = box.contains(document.activeElement) && document.activeElement;
  box.replaceChildren(...fresh);
  if (!focused) return;
  const same = box.querySelector(`[data-point="${focused.dataset.point}"]`);
  (same ?? box.querySelector("button") ?? box).focus({ preventScroll: true });
}

/** Beside the pointer, at `place` in the window. */
function showTooltip(state, place) {
  const tip = byId("tooltip");
  const x = state.hovered;
  tip.hidden = x < 0 || !place;
  if (tip.hidden) return;
  tip.replaceChildren(element("b", {}, state.code.name(x)), fateOnLine(state, x), classText(state.code, x));
  const left = Math.max(0, Math.min(place[0] + 16, innerWidth - tip.offsetWidth - 6));
  const top =
    place[1] + tip.offsetHeight + 26 > innerHeight ? place[1] - tip.offsetHeight - 14 : place[1] + 20;
  tip.style.translate = `${left}px ${top}px`;
}
