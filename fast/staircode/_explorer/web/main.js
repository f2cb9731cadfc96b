// The page: one state, four panels, and at most one redraw a frame.

class Explorer {
  constructor(payload) {
    const code = new Staircode(payload);
    const state = new State(code, new View(code));
    this.state = state;
    this.plane = new PlanePanel("plane", state);
    this.bars = new BarcodePanel("barcode", state);
    this.tree = new TreegramPanel("treegram", state);
    this.cloud = new CloudPanel("cloud", state);
    this.panels = [this.plane, this.bars, this.tree, this.cloud];
    this.introduce(code);

    openView(state);
    for (const panel of this.panels) panel.measure();
    state.viewChanged();

    const binders = [
      bindPlane,
      bindCloud,
      bindLineControls,
      bindViewControls,
      bindSearch,
      bindKeys,
      bindDownloads,
      bindCopy,
    ];
    for (const bind of binders) bind(this);
    for (const panel of [this.bars, this.tree]) bindRows(this, panel);
    const observer = new ResizeObserver(() => {
      for (const panel of this.panels) panel.measure();
      this.viewChanged();
    });
    for (const panel of this.panels) observer.observe(panel.canvas);
    DARK_MODE.addEventListener("change", () => {
      chooseTheme();
      this.cloud.measure();
      this.viewChanged();
    });
    state.refresh();
    showControls(this);
    this.keepAddress = bindAddress(this);
    this.render();
  }

  introduce(code) {
    document.title = code.title;
    byId("title").textContent = code.title;
    byId("summary").textContent = code.complete
      ? counted(code.total, "point")
      : `Showing ${brief(code.size)} of ${counted(code.total, "staircase")}`;
    byId("partial").hidden = code.complete;
    byId("arrange").parentElement.hidden = !(code.positions && code.treemap);
    byId("by-class").parentElement.hidden = !code.classes;
    const noun = code.sigmaLabel === "function" ? "function value" : code.sigmaLabel;
    const [bound, extreme, way] = code.descending
      ? ["least", "highest", "falls"]
      : ["most", "lowest", "grows"];
    const phrases = { entry: `${noun} is at ${bound} σ`, oldest: `${extreme} ${noun}`, way };
    for (const node of document.querySelectorAll("[data-phrase]"))
      node.textContent = phrases[node.dataset.phrase];
  }

  update() {
    this.pending ||= requestAnimationFrame(() => this.render());
  }

  render() {
    cancelAnimationFrame(this.pending);
    this.pending = 0;
    this.state.refresh();
    for (const panel of this.panels) panel.render();
    showControls(this);
    showDetails(this.state, this.cloud.width);
    showTooltip(this.state, this.pointer);
    this.keepAddress();
  }

  /** `pointer` is where the tooltip goes. */
  hover(x, pointer = null) {
    if (x >= 0 || this.state.hovered >= 0) this.update();
    this.state.hovered = x;
    this.pointer = pointer;
  }

  pin(x) {
    if (x !== this.state.pinned) byId("details").scrollTop = 0;
    this.state.pinned = x;
    this.update();
  }

  /** Pin a point that was chosen by name, and so may be out of view. */
  reveal(x) {
    this.pin(x);
    if (x < 0) return;
    this.cloud.reveal(x);
    if (!this.plane.shows(x)) this.fitPlane();
  }

  viewChanged() {
    this.plane.backdrop = null;
    this.state.viewChanged();
    this.update();
  }

  /** About `pixel`, or else the cursor. Over an axis, only that axis zooms. */
  zoom(factor, pixel = null) {
    const { x, y } = this.state.view;
    const cursor = this.state.view.pixel(this.state.grade);
    const [across, down] = pixel ?? [clamp(cursor[0], x.from, x.to), clamp(cursor[1], y.to, y.from)];
    if (across >= x.from) x.zoom(across, factor);
    if (down <= y.from) y.zoom(down, factor);
    this.viewChanged();
  }

  /** Show every staircase, and the line. */
  fitPlane() {
    this.state.view.fit();
    showLine(this.state.view, this.state.line);
    this.viewChanged();
  }

  /** Show every staircase and every point. A line that lies outside them all gives way to the default one. */
  fit() {
    const { state } = this;
    state.view.fit();
    if (!new Trace(state.line, state.view).visible) {
      const line = defaultLine(state);
      showLine(state.view, line);
      state.setLine(line);
    }
    this.cloud.fit();
    this.fitPlane();
  }
}

/** A file name that is not UTF-8 leaves lone surrogates, and as a title one of those hangs Chromium. */
function wellFormed(_, value) {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}

window.explorer = new Explorer(JSON.parse(byId("payload").textContent, wellFormed));
