// The data at the cursor, coloured by cluster or by known class.

/** With more points than this in view, they are plain specks. */
const SHAPED = 2500;
/** With more edges than this, all look alike, and are drawn again only when the points move. */
const LIVE_EDGES = 2000;

/** Whether the older half of the points, where most happens, fits in a sixth of the picture both ways. */
function piledUp(positions) {
  return [0, 1].every((axis) => {
    const older = positions.filter((_, i) => i % 2 === axis && i < positions.length / 2).sort();
    return older.length > 10 && older.at(-1) - older[0] < 1 / 3;
  });
}

class CloudPanel extends Panel {
  constructor(id, state) {
    super(id, state);
    const { treemap, positions, edges } = this.code;
    this.arrange(Boolean(treemap) && (!positions || (!edges && piledUp(positions))));
  }

  /** Draw the treemap in place of the data's own positions, or not. */
  arrange(arranged) {
    this.arranged = arranged;
    this.caption = arranged ? "Arranged by who merges first; not to scale." : this.code.layout;
    this.positions = arranged ? this.code.treemap : this.code.positions;
    /** The positions are centred on the origin, and reach this far across and up. */
    this.reach = [1e-9, 1e-9];
    this.positions.forEach((value, i) => (this.reach[i % 2] = Math.max(this.reach[i % 2], Math.abs(value))));
    this.fit();
  }

  fit() {
    this.look(1, [0, 0]);
  }

  /** Put the position `centre` in the middle. It stays among the points, so that they cannot be lost. */
  look(magnification, centre) {
    this.magnification = clamp(magnification, 0.5, 1e4);
    this.centre = centre.map((at, i) => clamp(at, -this.reach[i], this.reach[i]));
    this.pixels = null;
  }

  /** Pixels to the unit, the same in both directions. */
  get scale() {
    const { width, height, reach } = this;
    return this.magnification * Math.min((width / 2 - 16) / reach[0], (height / 2 - 16) / reach[1]);
  }

  measure() {
    super.measure();
    this.box = this.inset(0, 0, 0, 0);
    this.pixels = null;
  }

  /** The position under the pixel stays there. */
  zoom([x, y], factor) {
    const before = this.magnification;
    this.look(before * factor, this.centre);
    const growth = this.magnification / before - 1;
    this.pan((this.width / 2 - x) * growth, (this.height / 2 - y) * growth);
  }

  pan(dx, dy) {
    const { centre, scale } = this;
    this.look(this.magnification, [centre[0] - dx / scale, centre[1] + dy / scale]);
  }

  /** Bring `x` to the middle, unless it is in view. */
  reveal(x) {
    if (!this.pixels) this.project();
    if (contains(this.inset(8, 8, 8, 8), this.pixel(x))) return;
    this.look(this.magnification, [this.positions[2 * x], this.positions[2 * x + 1]]);
  }

  project() {
    const { centre, scale } = this;
    this.edgeImage = null;
    this.pixels = this.positions.map((value, i) =>
      i % 2 ? this.height / 2 - (value - centre[1]) * scale : this.width / 2 + (value - centre[0]) * scale,
    );
  }

  pixel(x) {
    return [this.pixels[2 * x], this.pixels[2 * x + 1]];
  }

  draw(pen) {
    if (!this.pixels) this.project();
    const { state, code, pixels } = this;
    const { labels } = state.clusters;
    const radius = clamp(80 * Math.sqrt(this.magnification / code.size), 1, 5);
    const [unborn, others] = [[], []];
    const [slots, groupOf] = state.byClass ? [state.classSlots, code.classes] : [state.slots, labels];
    const markOf = (group) =>
      state.byClass ? state.classMark(group) : (state.mark(group) ?? { fill: GREY });
    const coloured = new Map([...slots.keys()].map((group) => [group, []]));
    let seen = 0;
    for (let x = 0; x < code.size; x++) {
      const [across, down] = [pixels[2 * x], pixels[2 * x + 1]];
      if (across < -5 || across > this.width + 5 || down < -5 || down > this.height + 5) continue;
      (labels[x] < 0 ? unborn : (coloured.get(groupOf[x]) ?? others)).push(across, down);
      seen++;
    }
    const groups = [
      [unborn, { radius: Math.max(radius * 0.7, 1), fill: FAINT }],
      [others, { radius: Math.max(radius * 0.8, 1), fill: GREY }],
      ...[...coloured].map(([group, centres]) => [centres, { radius, ...markOf(group) }]),
    ];
    const drawLinks = () => {
      if (code.edges && !this.arranged) this.drawEdges(pen);
      else if (this.arranged && code.size <= SHAPED) this.drawSpokes(pen);
    };
    if (seen > SHAPED) pen.specks(groups, drawLinks);
    else {
      drawLinks();
      for (const [centres, style] of groups) pen.marks(centres, style);
    }

    const names = new Labels(pen, this.box);
    const large = Math.max(radius + 1, 4);
    for (const x of state.slots.keys()) {
      names.keepClear(this.pixel(x), large);
      const mark = { radius: large, ...markOf(groupOf[x]) };
      pen.marks(this.pixel(x), { ...mark, stroke: PAPER, width: 4 });
      pen.marks(this.pixel(x), { ...mark, stroke: INK, width: 1.2 });
    }
    if (state.pinned >= 0) {
      const glued = code.gluedTo(state.pinned).flatMap((x) => this.pixel(x));
      pen.marks(glued, { radius: radius + 1.5, fill: GLOW, stroke: INK, width: 0.8 });
    }
    if (state.focus >= 0) this.drawFocus(pen, names, large, markOf(groupOf[state.focus]).fill);
    for (const x of state.slots.keys()) {
      if (!this.named.includes(x)) this.name(names, x, large + 4, { bold: true });
    }
    for (let x = 0; code.size <= 40 && x < code.size; x++) {
      if (state.slots.has(x) || this.named.includes(x)) continue;
      this.name(names, x, radius + 4, { size: 11, fill: MUTED });
    }
  }

  name(names, x, gap, style) {
    names.beside(this.label(x, style), this.pixel(x), gap, style);
  }

  /** A graph's edges: faint, but darker inside a cluster and darkest at the point in focus. */
  drawEdges(pen) {
    const { edges } = this.code;
    const { clusters, focus } = this.state;
    const live = edges.length <= 2 * LIVE_EDGES || !(pen instanceof ScreenPen);
    const [between, inside, own] = [[], [], []];
    for (let i = 0; i < edges.length; i += 2) {
      const [x, y] = [edges[i], edges[i + 1]];
      const joined = live && clusters.labels[x] >= 0 && clusters.labels[x] === clusters.labels[y];
      if (live || !this.edgeImage) (joined ? inside : between).push(...this.pixel(x), ...this.pixel(y));
      if (x === focus || y === focus) own.push(...this.pixel(x), ...this.pixel(y));
    }
    const opacity = clamp(30 / Math.sqrt(edges.length), 0.15, 1);
    const faint = { stroke: GREY, opacity: 0.45 * opacity };
    if (live) pen.strands(between, faint);
    else {
      if (!this.edgeImage) this.pen((this.edgeImage = element("canvas"))).strands(between, faint);
      pen.image(this.box, this.edgeImage);
    }
    pen.strands(inside, { stroke: MUTED, opacity: 0.6 * opacity });
    pen.strands(own, { stroke: INK });
  }

  /** Where positions are made up, nearness proves nothing: tie each point to its cluster's elder. */
  drawSpokes(pen) {
    const { labels, born } = this.state.clusters;
    const ends = range(born).flatMap((x) =>
      labels[x] === x ? [] : [...this.pixel(x), ...this.pixel(labels[x])],
    );
    pen.strands(ends, { stroke: FAINT });
  }

  /** The point in focus and the one that conquers it on the line. */
  get named() {
    const { focus, barcode } = this.state;
    return focus < 0 ? [] : [focus, barcode.parent(focus)].filter((x) => x >= 0);
  }

  drawFocus(pen, names, radius, fill) {
    const [here, there] = this.named.map((x) => this.pixel(x));
    if (there) {
      const angle = Math.atan2(there[1] - here[1], there[0] - here[0]);
      const back = (length, turn) => [
        there[0] - length * Math.cos(angle + turn),
        there[1] - length * Math.sin(angle + turn),
      ];
      pen.segments([...here, ...there], { stroke: INK, width: 1.5 });
      pen.path([...back(13, 0.35), ...back(2, 0), ...back(13, -0.35)], { fill: INK });
    }
    pen.marks(here, { radius: radius + 5, fill: GLOW, stroke: INK, width: 1.5 });
    pen.marks(here, { radius: radius - 1, fill });
    for (const x of this.named) this.name(names, x, radius + 9, { bold: true });
  }

  /** The nearest point, with a head start for the elders that are drawn large. */
  pointAt([px, py], slack = 0) {
    let [best, least] = [-1, 10 + slack];
    for (let x = 0; this.pixels && x < this.code.size; x++) {
      const away = Math.hypot(this.pixels[2 * x] - px, this.pixels[2 * x + 1] - py);
      const score = away < 4 && this.state.slots.has(x) ? away / 4 : away;
      if (score < least) [best, least] = [x, score];
    }
    return best;
  }
}
