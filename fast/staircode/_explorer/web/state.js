// What the reader has chosen, and what follows from it. Panels only read this.

const SHAPES = ["circle", "square", "triangle", "diamond", "square", "circle", "diamond", "triangle"];

/** How many of the `count` oldest points each known class has. */
function classSizes({ classes, classNames }, count) {
  const sizes = new Int32Array(classNames.length);
  for (const own of classes.subarray(0, count)) if (own >= 0) sizes[own]++;
  return sizes;
}

/** The largest known classes, in their own order, each with its place in the palette. */
function classSlots(code) {
  if (!code.classes) return new Map();
  const sizes = classSizes(code, code.size);
  const present = range(sizes.length).filter((own) => sizes[own]);
  const largest = present.sort((a, b) => sizes[b] - sizes[a]).slice(0, CLASS_PALETTE.length);
  return new Map(largest.sort((a, b) => a - b).map((own, slot) => [own, slot]));
}

class State {
  constructor(code, view) {
    Object.assign(this, { code, view, hovered: -1, pinned: -1, barcode: null, clusters: null });
    this.layers = { hilbert: true, betti: false, conquerors: false };
    /** The elders of the largest clusters, each with its place in the palette. */
    this.slots = new Map();
    this.byClass = Boolean(code.classes);
    this.classSlots = classSlots(code);
    this.names = new Names(range(code.size).map((x) => code.name(x)));
    this.classNames = new Names(code.classNames);
    this.sigmas = new Numerals([code.times, code.veilTimes], (time) => code.sigma(time));
    this.scales = new Numerals([code.heights, code.veilHeights, [0]]);
  }

  get focus() {
    return this.hovered >= 0 ? this.hovered : this.pinned;
  }

  get grade() {
    return this.line.grade(this.cursor);
  }

  /** The cursor keeps its share of the way along. Without `handles`, they are spread over the line. */
  setLine(line, handles = null) {
    this.line = line;
    this.barcode = null;
    this.trace = new Trace(line, this.view);
    if (handles)
      this.handles = handles.map((pixel) => this.trace.pixel(this.trace.at(this.trace.nearest(pixel).share)));
    else this.spreadHandles();
    this.slideCursor(this.share ?? 0.5);
  }

  spreadHandles() {
    this.handles = [0.1, 0.94].map((share) => this.trace.pixel(this.trace.at(share)));
  }

  setCursor(at) {
    this.cursor = at;
    this.share = this.trace.share(at);
    this.clusters = null;
  }

  slideCursor(share) {
    this.share = clamp(share, 0, 1);
    this.cursor = this.trace.tidyAt(this.share);
    this.clusters = null;
  }

  /** Zooming and resizing move neither the line nor the cursor. */
  viewChanged() {
    this.trace = new Trace(this.line, this.view);
    this.share = this.trace.share(this.cursor);
    this.spreadHandles();
    this.ranked = null;
  }

  /** Bring the derived fields up to date. However many events came, this runs once a frame. */
  refresh() {
    if (!this.barcode) {
      this.barcode = this.code.barcode(this.line);
      this.ranked = null;
    }
    this.ranked ??= this.longestFirst();
    if (!this.clusters) {
      this.clusters = this.code.clusters(...this.grade);
      this.recolour();
    }
  }

  /** The bars by their length in view. Ties go to the older, so a parent comes before its children. */
  longestFirst() {
    const { births, deaths, points } = this.barcode;
    const { axis } = this.trace;
    const lengths = new Float64Array(this.code.size);
    const seen = (at) => clamp(axis.warp(at), axis.low, axis.high);
    for (const x of points) lengths[x] = seen(deaths[x]) - seen(births[x]);
    return points.slice().sort((x, y) => lengths[y] - lengths[x] || x - y);
  }

  /** A cluster keeps its colour for as long as it is among the largest, so a view's address holds `slots`. */
  recolour() {
    const { elders, sizes } = this.clusters;
    const largest = elders.slice(0, PALETTE.length).filter((x) => sizes[x] * 200 >= sizes[elders[0]]);
    const kept = new Map([...this.slots].filter(([x]) => largest.includes(x)));
    const free = range(PALETTE.length).filter((slot) => ![...kept.values()].includes(slot));
    this.slots = new Map(largest.map((x) => [x, kept.get(x) ?? free.shift()]));
  }

  /**
   * The mark of the staircase and the bar of `x`, if they have one. In all the panels at once, a colour
   * stands either for a known class or for a cluster.
   */
  mark(x) {
    if (this.byClass) return this.classMark(this.code.classes[x]);
    const slot = this.slots.get(x);
    return slot === undefined ? null : { fill: PALETTE[slot], shape: SHAPES[slot] };
  }

  colour(x, otherwise = GREY) {
    return this.mark(x)?.fill ?? otherwise;
  }

  /** The mark of a known class. */
  classMark(own) {
    const slot = this.classSlots.get(own);
    return { fill: CLASS_PALETTE[slot] ?? GREY, shape: SHAPES[(slot ?? 0) % 4] };
  }

  /** The line's parameter in the user's units, and back. */
  units(at) {
    return this.line.vertical ? at : this.code.sigma(at);
  }
}
