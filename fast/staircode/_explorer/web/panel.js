// What the four pictures share: a canvas, tick marks, and labels that keep clear of each other.

class Panel {
  constructor(id, state) {
    Object.assign(this, { canvas: byId(id), state, code: state.code });
  }

  measure() {
    // A hidden notebook tab has no size; the panel is measured again when it shows.
    this.width = Math.max(this.canvas.clientWidth, 120);
    this.height = Math.max(this.canvas.clientHeight, 80);
  }

  /** The box left inside the given margins. */
  inset(left, top, right, bottom) {
    return { left, top, width: this.width - left - right, height: this.height - top - bottom };
  }

  pen(canvas = this.canvas) {
    return new ScreenPen(canvas, this.width, this.height, devicePixelRatio);
  }

  render() {
    this.draw(this.pen());
  }

  /** The whole picture, for a download. */
  print(pen) {
    this.draw(pen);
  }

  /** The name of `x`, as a label in `style` has room for it. */
  label(x, style, width = 150) {
    return this.state.names.short(x, width, style);
  }

  notice(pen, text) {
    pen.text(text, this.width / 2, this.height / 2 - 10, { align: "center", fill: MUTED, halo: true });
  }
}

function contains({ left, top, width, height }, [x, y]) {
  return left <= x && x <= left + width && top <= y && y <= top + height;
}

/** Pixels and texts of an axis's ticks. `units` turns its values into the user's. */
function tickLabels(axis, gap, units = (value) => value) {
  const texts = (ticks) => ticks.map((value) => [axis.pixel(value), brief(units(value), 15)]);
  const ticks = texts(axis.ticks(gap));
  const widest = Math.max(0, ...ticks.map(([, text]) => text.length * 6.2 + 14));
  return axis.to > axis.from && widest > gap * 0.8 ? texts(axis.ticks(widest / 0.8)) : ticks;
}

function drawBottomAxis(pen, { box, width }, axis, units, title) {
  const bottom = box.top + box.height;
  const ticks = tickLabels(axis, 48, units);
  const marks = ticks.flatMap(([x]) => [x, bottom, x, bottom + 4]);
  pen.segments([box.left, bottom, box.left + box.width, bottom, ...marks], { stroke: MUTED });
  const style = { size: 11, fill: MUTED, align: "center" };
  for (const [x, text] of ticks) {
    // A number that the canvas cut off would read as another.
    const half = textWidth(text, style) / 2;
    if (half <= x && x + half <= width) pen.text(text, x, bottom + 12, style);
  }
  pen.text(shortened(title, box.width), box.left + box.width / 2, bottom + 27, { align: "center" });
}

function sigmaTitle(code, axis) {
  return `σ: ${code.sigmaLabel}${code.descending ? ", high to low" : ""}${axis.logarithmic ? ", log" : ""}`;
}

function epsilonTitle(code, axis) {
  return `ε: ${code.epsilonLabel}${axis.logarithmic ? ", log" : ""}`;
}

/** Places labels inside a box, first come first served, and drops those that find no room. */
class Labels {
  constructor(pen, box) {
    Object.assign(this, { pen, box, taken: [] });
  }

  keepClear([x, y], radius) {
    this.taken.push({ left: x - radius, top: y - radius, width: 2 * radius, height: 2 * radius });
  }

  /** Try each of `places`, given as [x, y, alignment]. A style may add a `mark` before or a `plate` behind. */
  add(text, places, style = {}) {
    const indent = style.mark ? 12 : 0;
    const width = textWidth(text, style) + indent;
    for (const [x, y, align] of places) {
      const left = x - { left: 0, center: width / 2, right: width }[align];
      const box = { left, top: y - 6.5, width, height: 13 };
      const apart = (other) =>
        other.left > left + width + 3 ||
        left > other.left + other.width + 3 ||
        other.top >= box.top + box.height ||
        box.top >= other.top + other.height;
      const inside = contains(this.box, [left, box.top]) && contains(this.box, [left + width, y + 6.5]);
      if (inside && this.taken.every(apart)) {
        this.taken.push(box);
        if (style.plate)
          this.pen.box({ left: left - 3, top: y - 9, width: width + 6, height: 17 }, { fill: style.plate });
        this.pen.text(text, left + indent, y, { halo: !style.plate, ...style });
        if (style.mark) this.pen.marks([left + 5, y], { ...style.mark, radius: 4.2, stroke: PAPER });
        return;
      }
    }
  }

  /** Beside a mark, on whichever side is free. */
  beside(text, [x, y], gap, style) {
    const places = [
      [x + gap, y, "left"],
      [x - gap, y, "right"],
      [x, y - gap - 5, "center"],
      [x, y + gap + 6, "center"],
    ];
    this.add(text, places, style);
  }
}
