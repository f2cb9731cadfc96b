// Taking a view elsewhere: to Python as a call, and to another window in the URL.

/** The line and the cursor, as `Staircode.explore` takes them. */
function viewArguments(state) {
  const { code, line } = state;
  const own = line.vertical
    ? { sigma: code.sigma(line.time) }
    : { slope: code.sigma(line.rate), intercept: line.intercept };
  return { ...own, cursor: state.units(state.cursor) };
}

/** Python reads JavaScript's shortest decimals as the same floats, once large ones stop looking like integers. */
function pythonCall(state) {
  const { code, grade } = state;
  const float = (value) => (Math.abs(value) < 2 ** 53 ? String(value) : value.toExponential());
  const given = Object.entries({ ...viewArguments(state), ...code.options });
  const call = `code.explore(${given.map(([name, value]) => `${name}=${float(value)}`).join(", ")})`;
  const extras = code.supplied.length ? `add your ${code.supplied.join(" and ")}; ` : "";
  return `${call}  # ${extras}the clusters: code.labels(${float(code.sigma(grade[0]))}, ${float(grade[1])})`;
}

/** The call also shows, selected, since a browser may keep the clipboard from a notebook's frame. */
function bindCopy({ state }) {
  const box = byId("call");
  byId("copy").addEventListener("click", () => {
    box.value = pythonCall(state);
    byId("copied").hidden = false;
    box.focus();
    box.select();
    byId("copied-note").textContent = document.execCommand("copy") ? "Copied:" : "Copy this:";
  });
  box.addEventListener("blur", () => (byId("copied").hidden = true));
  box.addEventListener("keydown", ({ key }) => key === "Escape" && byId("copy").focus());
}

function viewFragment({ state, cloud }) {
  const { code, view } = state;
  const on = switches(state, cloud);
  const elders = new Map([...state.slots].map(([x, slot]) => [slot, code.rows[x]]));
  return new URLSearchParams({
    page: code.fingerprint,
    ...viewArguments(state),
    pin: code.rows[state.pinned] ?? -1,
    on: Object.keys(on)
      .filter((id) => on[id])
      .join("_"),
    colours: PALETTE.map((_, slot) => elders.get(slot)).join("_"),
    data: [cloud.magnification, ...cloud.centre].join("_"),
    frame: [view.x.low, view.x.high, view.y.low, view.y.high].join("_"),
  }).toString();
}

/** What is malformed is passed over, and so is the view of another page that had this file's name. */
function restoreView(explorer, fragment) {
  const { state, cloud } = explorer;
  const { code, view } = state;
  const given = new URLSearchParams(fragment);
  if (given.has("page") && given.get("page") !== code.fingerprint) return;
  const numbers = (name) => (given.get(name) ?? "").split("_").map(readNumber);
  for (const [id, on] of given.has("on") ? Object.entries(switches(state, cloud)) : []) {
    if (!byId(id).parentElement.hidden && on !== given.get("on").split("_").includes(id)) byId(id).click();
  }
  const [frame, data] = [numbers("frame"), numbers("data")];
  if (data.length === 3 && data.every(Number.isFinite)) cloud.look(data[0], data.slice(1));
  view.x.move(frame[0], frame[1]);
  view.y.move(frame[2], frame[3]);
  const [slope, intercept, sigma, cursor, pin] = ["slope", "intercept", "sigma", "cursor", "pin"].map(
    (name) => numbers(name)[0],
  );
  if (!Number.isNaN(sigma)) state.setLine(lineOf(code, { sigma }));
  else if (code.sigma(slope) >= 0 && !Number.isNaN(intercept))
    state.setLine(lineOf(code, { slope, intercept }));
  state.setCursor(Number.isNaN(cursor) ? state.cursor : state.units(cursor));
  state.pinned = code.rows.indexOf(pin);
  const elders = numbers("colours").slice(0, PALETTE.length);
  state.slots = new Map(elders.map((row, slot) => [code.rows.indexOf(row), slot]));
  explorer.viewChanged();
}

/** Returns what to call after each redraw. A notebook's frame has no address of its own. */
function bindAddress(explorer) {
  if (location.protocol === "about:") return () => {};
  let [written, timer] = [viewFragment(explorer), 0];
  const read = () => restoreView(explorer, location.hash.slice(1));
  if (location.hash) read();
  addEventListener("hashchange", read);
  const write = () => {
    const fragment = viewFragment(explorer);
    if (fragment !== written) history.replaceState(null, "", `#${(written = fragment)}`);
  };
  // Browsers limit how often the address may change, so wait for a drag to rest.
  return () => {
    clearTimeout(timer);
    timer = setTimeout(write, 200);
  };
}
