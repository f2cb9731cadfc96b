// The staircase panel: the named staircases, the line and the cursor, over the backdrop.

const GRIP = 11;
/** A narrow panel has a second row for its legend. */
const LEGEND_ROW = 14;

class PlanePanel extends Panel {
  measure() {
    super.measure();
    this.box = this.inset(62, this.width < 540 ? 22 + LEGEND_ROW : 22, 10, 36);
    const { left, top, width, height } = this.box;
    this.state.view.x.place(left, left + width);
    this.state.view.y.place(top + height, top);
    this.backdrop = null;
  }

  render() {
    if (!this.backdrop) {
      this.backdrop = new Backdrop(this);
      this.backdrop.draw(this.pen(byId("backdrop")));
    }
    super.render();
  }

  print(pen) {
    this.backdrop.draw(pen);
    this.draw(pen);
  }

  /** The staircases drawn in full: those of the coloured clusters, then the most prominent. */
  featured() {
    return [
      ...new Set([
        ...this.state.slots.keys(),
        ...this.code.prominent.slice(0, this.code.size <= 12 ? 12 : 6),
      ]),
    ];
  }

  draw(pen) {
    const { state, backdrop } = this;
    const { focus } = state;
    const featured = this.featured();
    pen.within(this.box, () => {
      for (const x of [...featured].reverse()) {
        const style = { stroke: state.colour(x, MUTED), width: state.slots.has(x) ? 2 : 1 };
        pen.path(backdrop.outline(x), { ...style, opacity: focus < 0 ? 1 : 0.55 });
      }
      if (focus >= 0) {
        const outline = backdrop.outline(focus);
        pen.path([...outline, outline.at(-2), backdrop.floor], { fill: GLOW, opacity: 0.35 });
        pen.path(outline, { stroke: GLOW, width: 7 });
        pen.path(outline, { stroke: state.colour(focus, INK), width: 2.5 });
      }
      const decorated = [...new Set([focus, ...(state.layers.conquerors ? featured : [])])].filter(
        (x) => x >= 0,
      );
      for (const x of decorated) this.colourTreads(pen, x);
      this.drawLine(pen);

      const labels = new Labels(pen, this.box);
      if (state.trace.visible) this.labelLine(labels);
      if (focus >= 0) this.name(labels, focus);
      if (focus >= 0) this.nameConquerors(labels, focus);
      for (const x of featured) if (x !== focus) this.name(labels, x);
      for (const x of decorated) if (x !== focus) this.nameConquerors(labels, x);
    });
    if (state.trace.visible) this.drawGrips(pen);
    else this.notice(pen, "The line is out of view. Press Fit.");
  }

  /** A dashed strip over each tread, in the colour of its conqueror. */
  colourTreads(pen, x) {
    this.backdrop.treads(x, (step, left, right, top) => {
      const stroke = this.state.colour(this.code.conquerors[step], INK);
      pen.segments([left, top - 3, right, top - 3], { stroke, width: 2.5, dash: [3, 2] });
    });
  }

  /** Inside the staircase, under the first tread that has room; failing that, to its left. */
  name(labels, x) {
    const places = [];
    this.backdrop.treads(x, (_, left, right, top) => {
      const [start, y] = [Math.max(left, this.box.left) + 4, Math.max(top, this.box.top) + 9];
      if (right > start - 4 && y < this.backdrop.floor) places.push([start, y, "left", right - start]);
    });
    const roomy = places.filter((place) => place[3] > 30);
    const spread = places.filter((_, i) => i % Math.ceil(places.length / 12) === 0);
    const { state } = this;
    const mark = state.slots.has(x) && state.mark(x);
    const style = mark || x === state.focus ? { bold: true, mark } : { size: 11, fill: MUTED };
    const outside = places.slice(0, 1).flatMap(([left, y]) => [
      [left - 8, y - 6, "right"],
      [left - 8, y + 8, "right"],
    ]);
    labels.add(this.label(x, style), [...roomy.slice(0, 6), ...spread, ...outside], style);
  }

  /** Above each run of treads with one conqueror. */
  nameConquerors(labels, x) {
    const { conquerors } = this.code;
    let named = -1;
    this.backdrop.treads(x, (step, left, right, top) => {
      const [start, end] = [Math.max(left, this.box.left), Math.min(right, this.box.left + this.box.width)];
      if (conquerors[step] < 0 || conquerors[step] === named || end - start < 12) return;
      named = conquerors[step];
      const places = [
        [start + 3, top - 12, "left"],
        [end - 3, top - 12, "right"],
      ];
      labels.add(`↑ joins ${this.label(named, { size: 11 }, 110)}`, places, { size: 11 });
    });
  }

  drawLine(pen) {
    const { trace, barcode, focus } = this.state;
    if (!trace.visible) return;
    pen.path(trace.pixels.flat(), { stroke: PAPER, width: 5, opacity: 0.8 });
    pen.path(trace.pixels.flat(), { stroke: INK, width: 2 });
    if (focus >= 0 && barcode.has(focus)) {
      const ends = [barcode.births[focus], barcode.deaths[focus]];
      const [birth, death] = ends.map((at) => clamp(at, trace.stops[0], trace.stops.at(-1)));
      const stops = [birth, ...trace.stops.filter((at) => birth < at && at < death), death];
      pen.path(
        stops.flatMap((at) => trace.pixel(at)),
        { stroke: this.state.colour(focus, INK), width: 6 },
      );
    }
    const [x, y] = trace.pixel(this.state.cursor);
    pen.path([this.box.left, y, x, y, x, this.box.top + this.box.height], {
      stroke: INK,
      dash: [3, 3],
      opacity: 0.6,
    });
  }

  labelLine(labels) {
    const cursor = this.state.trace.pixel(this.state.cursor);
    for (const grip of [cursor, ...this.state.handles]) labels.keepClear(grip, 8);
    const places = [22, -22].flatMap((down) => [
      [cursor[0] + 8, cursor[1] + down, "left"],
      [cursor[0] - 8, cursor[1] + down, "right"],
    ]);
    labels.add(clusterCount(this.state), places, { bold: true, fill: PAPER, plate: INK });
  }

  drawGrips(pen) {
    const { handles, trace, cursor } = this.state;
    pen.marks(handles.flat(), { radius: 6.5, fill: PAPER, stroke: INK, width: 2 });
    const place = trace.pixel(cursor);
    if (contains(this.box, place))
      pen.marks(place, { shape: "diamond", radius: 7.5, fill: INK, stroke: PAPER, width: 1.5 });
  }

  /** Whether a corner of the staircase of `x` is in view. */
  shows(x) {
    const { code, view } = this.state;
    const corner = (step) => view.pixel([code.times[step], Math.min(code.heights[step], view.top)]);
    const first = code.offsets[x];
    return range(code.offsets[x + 1] - first).some((i) => contains(this.box, corner(first + i)));
  }

  /** What a press at `pixel` would take hold of: "cursor", "lower", "upper", "line" or nothing. */
  gripAt(pixel, slack = 0) {
    const { trace, handles, cursor } = this.state;
    if (!trace.visible) return null;
    const grips = [
      ["cursor", trace.pixel(cursor)],
      ["lower", handles[0]],
      ["upper", handles[1]],
    ];
    const [name, place] = grips.sort((a, b) => distance(a[1], pixel) - distance(b[1], pixel))[0];
    if (distance(place, pixel) <= GRIP + slack) return name;
    return trace.nearest(pixel).away <= 6 + slack ? "line" : null;
  }

  /** The staircase whose outline is nearest, with a head start for those drawn in full. */
  pointAt([px, py], slack = 0) {
    if (!this.backdrop || !contains(this.box, [px, py])) return -1;
    const featured = new Set(this.featured());
    let [best, least] = [-1, 6 + slack];
    for (let x = 0; x < this.code.size; x++) {
      const start = featured.has(x) ? 3 : 0;
      this.backdrop.treads(x, (_, left, right, top, before) => {
        const tread = Math.max(left - px, px - right, Math.abs(py - top));
        const riser = Math.max(Math.min(top, before) - py, py - Math.max(top, before), Math.abs(px - left));
        const away = Math.min(tread, riser) - start;
        if (away < least) [best, least] = [x, away];
      });
    }
    return best;
  }
}
