// The part of the staircase panel that does not depend on the line. It is redrawn only with the view.

function bettiMarks() {
  return [
    { label: "β₀ birth", shape: "circle", fill: PAPER, stroke: INK },
    { label: "β₁ merge", shape: "triangle", fill: INK },
    { label: "β₂ merges meet", shape: "diamond", fill: GLOW, stroke: INK },
  ];
}

class Backdrop {
  constructor({ state, box, width }) {
    const { code, view } = state;
    Object.assign(this, { state, code, view, box, width });
    /** The pixel of each step's corner. */
    this.xs = view.x.pixels(code.times);
    this.ys = view.y.pixels(code.heights);
    this.floor = view.y.pixel(0);
    this.edge = box.left + box.width + 10;
  }

  /** Call `visit(step, left, right, top, before)` on each tread of `x`; `before` is where its riser starts. */
  treads(x, visit) {
    const { xs, ys } = this;
    const [first, end] = [this.code.offsets[x], this.code.offsets[x + 1]];
    for (let step = first; step < end; step++) {
      const right = step + 1 < end ? xs[step + 1] : Math.max(this.edge, xs[step]);
      visit(step, xs[step], right, ys[step], step > first ? ys[step - 1] : this.floor);
    }
  }

  /** The boundary of a staircase, from its foot to the right edge. */
  outline(x) {
    const corners = [this.xs[this.code.offsets[x]], this.floor];
    this.treads(x, (_, left, right, top) => corners.push(left, top, right, top));
    return corners;
  }

  draw(pen) {
    const { code, view, box, state } = this;
    const legend = { pen, x: box.left, y: box.top - 11 };
    pen.within(box, () => {
      if (state.layers.hilbert) this.drawHilbert(pen);
      this.drawStaircases(pen);
      if (!code.complete) this.drawVeil(pen);
      if (state.layers.betti) this.drawBetti(pen);
    });
    if (state.layers.hilbert) this.explainHilbert(legend);
    if (legend.y > LEGEND_ROW) Object.assign(legend, { x: 4, y: legend.y - LEGEND_ROW });
    if (state.layers.betti) this.explainBetti(legend);

    pen.box(box, { stroke: FAINT });
    drawBottomAxis(pen, this, view.x, (time) => code.sigma(time), sigmaTitle(code, view.x));
    this.drawLeftAxis(pen);
  }

  drawLeftAxis(pen) {
    const { code, view, box } = this;
    const ticks = tickLabels(view.y, 36).filter(([y]) => y <= this.floor + 0.5);
    const marks = ticks.flatMap(([y]) => [box.left - 4, y, box.left, y]);
    pen.segments([box.left, box.top, box.left, box.top + box.height, ...marks], { stroke: MUTED });
    // Numbers that are too long for the margin get an exponent, or failing that go inside.
    const fit = (texts) => texts.every((text) => textWidth(text, { size: 11 }) <= box.left - 18);
    const plain = ticks.map(([, text]) => text);
    const outside = [plain, plain.map((text) => scientific(readNumber(text)))].find(fit);
    const style = { size: 11, fill: MUTED, align: outside ? "right" : "left", halo: !outside };
    ticks.forEach(([y], i) => pen.text((outside ?? plain)[i], box.left + (outside ? -6 : 4), y, style));
    const title = shortened(epsilonTitle(code, view.y), box.height);
    pen.text(title, 9, box.top + box.height / 2, { align: "center", upright: true });
  }

  drawStaircases(pen) {
    const ends = new Float32Array(8 * this.xs.length);
    const riserAndTread = (step, left, right, top, before) => {
      const i = 8 * step;
      ends[i] = ends[i + 2] = ends[i + 4] = left;
      ends[i + 3] = ends[i + 5] = ends[i + 7] = top;
      ends[i + 1] = before;
      ends[i + 6] = right;
    };
    for (let x = 0; x < this.code.size; x++) this.treads(x, riserAndTread);
    pen.haze(this.box, ends, { stroke: MUTED, opacity: clamp(3 / Math.sqrt(this.code.size), 0.16, 0.8) });
  }

  /** The Hilbert function is the number of staircases over a grade. */
  drawHilbert(pen) {
    const coverage = new Coverage(this.box);
    const column = (_, left, right, top) => coverage.add(left, top, right, this.floor);
    for (let x = 0; x < this.code.size; x++) this.treads(x, column);
    this.most = Math.max(coverage.total(), 1);
    pen.image(
      this.box,
      coverage.image(SHADE, this.most, (count) => this.shade(count)),
    );
  }

  shade(count) {
    return count && 0.06 + (0.4 * Math.log(count)) / Math.log(Math.max(this.most, 8));
  }

  explainHilbert(legend) {
    const { pen, y } = legend;
    const write = (text) => {
      pen.text(text, legend.x, y, { size: 11, fill: MUTED });
      legend.x += textWidth(text, { size: 11 }) + 4;
    };
    write("clusters: 1");
    const swatches = Math.min(this.most, 8);
    for (let i = 0; i < swatches; i++, legend.x += 8) {
      const opacity = this.shade(this.most ** (i / Math.max(swatches - 1, 1)));
      pen.box({ left: legend.x, top: y - 5, width: 8, height: 10 }, { fill: SHADE, opacity });
    }
    legend.x += 4;
    write(`${brief(this.most)}${this.code.complete ? "" : "+"}`);
    legend.x += 12;
  }

  /** Each Betti number sits at a corner of a staircase. Multiple ones are drawn larger. */
  drawBetti(pen) {
    const { code, box } = this;
    const radius = clamp(40 / Math.sqrt(code.size), 1.6, 4);
    const groups = range(6).map(() => new Map());
    const note = (degree, multiplicity, x, y) => {
      if (!multiplicity || !contains(box, [x, y])) return;
      groups[2 * degree + (multiplicity > 1)].set(Math.round(x / radius) * 1e5 + Math.round(y / radius), [
        x,
        y,
      ]);
    };
    for (let x = 0; x < code.size; x++) {
      note(0, code.beta0[x], this.xs[code.offsets[x]], this.floor);
      this.treads(x, (step, left, right, top) => {
        note(1, code.beta1[step], left, top);
        note(2, code.beta2[step], right, top);
      });
    }
    groups.forEach((group, i) => {
      const style = { ...bettiMarks()[i >> 1], radius: radius * (i % 2 ? 1.4 : 1), width: radius / 4 };
      for (const centre of group.values()) pen.marks(centre, style);
    });
  }

  explainBetti(legend) {
    for (const mark of bettiMarks()) {
      legend.pen.marks([legend.x + 4, legend.y], { ...mark, radius: 3.5 });
      legend.pen.text(mark.label, legend.x + 12, legend.y, { size: 11, fill: MUTED });
      legend.x += textWidth(mark.label, { size: 11 }) + 22;
    }
  }

  /** Whiten the region that holds the staircases left out of the page. */
  drawVeil(pen) {
    const { veilTimes, veilHeights } = this.code;
    const corners = [this.view.x.pixel(veilTimes[0]), this.floor];
    veilTimes.forEach((time, i) => {
      const y = this.view.y.pixel(veilHeights[i]);
      const right = i + 1 < veilTimes.length ? this.view.x.pixel(veilTimes[i + 1]) : this.edge;
      corners.push(this.view.x.pixel(time), y, right, y);
    });
    pen.path([...corners, this.edge, this.floor], { fill: PAPER, opacity: 0.45 });
    pen.path(corners, { stroke: INK, dash: [2, 3] });
    const style = { size: 11, align: "right", halo: true };
    const text =
      this.box.width < 280
        ? "below the dots, some are left out"
        : "under the dotted curve, staircases are left out";
    pen.text(text, this.edge - 16, this.floor - 10, style);
  }
}
