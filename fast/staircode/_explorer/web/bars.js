// The barcode and the treegram along the line. They share an axis, and show one point to a row.

const ROW = 13;
/** The room on the right for what happens after the line has left the view. */
const GUTTER = 30;

class RowPanel extends Panel {
  measure() {
    super.measure();
    this.box = this.inset(Math.min(96, Math.round(this.width * 0.26)), 8, GUTTER + 2, 36);
  }

  draw(pen) {
    const { state, box, code } = this;
    this.axis = state.trace.axis.copy().place(box.left, box.left + box.width);
    /** The height on screen of each named row, by point. */
    this.rows = new Map();
    const gutter = { ...box, left: box.left + box.width, width: GUTTER + 2 };
    pen.box(gutter, { fill: WASH });
    pen.text("later", gutter.left + GUTTER / 2 + 1, box.top + box.height - 7, {
      size: 10,
      fill: MUTED,
      align: "center",
    });
    if (state.ranked.length) this.drawRows(pen);
    else this.notice(pen, `The line meets no staircase${code.complete ? "" : " here"}.`);
    const title = state.line.vertical ? epsilonTitle : sigmaTitle;
    drawBottomAxis(pen, this, this.axis, (at) => state.units(at), title(code, this.axis));
    const x = this.axis.pixel(state.cursor);
    if (x >= box.left - 1 && x <= box.left + box.width + 1) {
      pen.segments([x, box.top - 4, x, box.top + box.height], { stroke: INK, dash: [3, 3] });
      pen.marks([x, box.top - 3], { shape: "diamond", radius: 3.5, fill: INK });
    }
  }

  /** The pixels where the bar of `x` starts and ends, cut to the frame. */
  span(x) {
    const { births, deaths } = this.state.barcode;
    const seen = (at) => clamp(this.axis.pixel(at), this.axis.from, this.axis.to);
    return [seen(births[x]), seen(deaths[x])];
  }

  /** Spread `points` over the top `height` pixels. */
  layOut(points, height) {
    this.pitch = Math.min(height / points.length, 26);
    points.forEach((x, i) => this.rows.set(x, this.box.top + (i + 0.5) * this.pitch));
    const deaths = new Set(points.map((x) => this.state.barcode.deaths[x]));
    this.later = [...deaths]
      .filter((death) => this.axis.last < death && death < Infinity)
      .sort((a, b) => a - b);
  }

  /** Deaths beyond the view go in the gutter, in order but not to scale. */
  laterPixel(death) {
    const earlier = this.later.filter((other) => other < death).length;
    return this.axis.to + ((GUTTER - 8) * (earlier + 1)) / (this.later.length + 1);
  }

  drawRow(pen, x, y, width) {
    const { state, box } = this;
    const [left, right] = this.span(x);
    const focused = x === state.focus;
    const colour = state.colour(x, focused ? INK : GREY);
    if (focused)
      pen.box({ left: 0, top: y - 6.5, width: this.width, height: 13 }, { fill: GLOW, opacity: 0.75 });
    pen.segments([left, y, Math.max(right, left + 1.5), y], { stroke: colour, width });
    const death = state.barcode.deaths[x];
    if (death > this.axis.last) {
      const end = death === Infinity ? right + GUTTER - 7 : this.laterPixel(death);
      pen.segments([right, y, end, y], { stroke: colour, width: death === Infinity ? width : 1.5 });
      if (death === Infinity) pen.path([end - 1, y - 6.5, end + 8, y, end - 1, y + 6.5], { fill: colour });
    }
    if (!focused && this.pitch < 10) return;
    const style = {
      size: 11,
      align: "right",
      bold: focused,
      fill: focused || state.slots.has(x) ? INK : MUTED,
    };
    pen.text(this.label(x, style, box.left - 8), box.left - 6, y, style);
  }

  /** `wanted` first, then the longest bars, to `count` in all. */
  choose(wanted, count) {
    const chosen = new Set(wanted);
    for (const x of this.state.ranked) {
      if (chosen.size >= count) break;
      chosen.add(x);
    }
    return chosen;
  }

  /** The coloured clusters that have bars, largest first. */
  coloured() {
    return [...this.state.slots.keys()].filter((x) => this.state.barcode.has(x));
  }

  pointAt([, py]) {
    for (const [x, y] of this.rows ?? []) if (Math.abs(y - py) <= this.pitch / 2) return x;
    return -1;
  }
}

/** Named rows for the coloured clusters and the longest bars; all the others are squeezed in below. */
class BarcodePanel extends RowPanel {
  drawRows(pen) {
    const { state, box } = this;
    const { ranked, focus } = state;
    const crowded = ranked.length * ROW > box.height - 12;
    const height = crowded ? box.height * 0.76 : box.height - 12;
    const count = Math.floor(height / ROW);
    const named = this.choose(this.coloured().slice(0, count), count);
    this.layOut(
      ranked.filter((x) => named.has(x)),
      height,
    );
    this.rest = ranked.filter((x) => !named.has(x));
    this.band = { ...box, top: box.top + height + 3, height: box.height - height - 5 };
    if (this.rest.length) this.drawRest(pen);
    for (const [x, y] of this.rows) this.drawRow(pen, x, y, state.slots.has(x) ? 8 : 4.5);
    if (this.rest.includes(focus)) this.drawRow(pen, focus, this.bandRow(this.rest.indexOf(focus)), 4);
  }

  bandRow(i) {
    return this.band.top + ((i + 0.5) / this.rest.length) * this.band.height;
  }

  drawRest(pen) {
    const { band, rest } = this;
    const ends = [];
    rest.forEach((x, i) => {
      const [left, right] = this.span(x);
      ends.push(left, this.bandRow(i), right, this.bandRow(i));
    });
    pen.haze(band, ends, { stroke: MUTED, opacity: 0.5 });
    if (rest.includes(this.state.focus)) return;
    const style = { size: 11, align: "right", fill: MUTED };
    pen.text(`${brief(rest.length)} more`, band.left - 6, band.top + band.height / 2, style);
  }

  pointAt(pixel) {
    if (!this.rows?.size || !contains(this.band, pixel)) return super.pointAt(pixel);
    let [best, least] = [-1, 6];
    this.rest.forEach((x, i) => {
      const [left, right] = this.span(x);
      const away = Math.max(left - pixel[0], pixel[0] - right, 0) + Math.abs(this.bandRow(i) - pixel[1]);
      if (away < least) [best, least] = [x, away];
    });
    return best;
  }
}

/** The same bars, each hung on the bar of the cluster that it joins. */
class TreegramPanel extends RowPanel {
  drawRows(pen) {
    const { state, box } = this;
    const { barcode } = state;
    const count = Math.floor((box.height - 12) / ROW);
    const wanted = new Set();
    const want = (point) => {
      for (let x = point; x >= 0 && !wanted.has(x); x = barcode.parent(x)) wanted.add(x);
    };
    for (const x of this.coloured()) if (wanted.size < count) want(x);
    const chosen = this.choose(wanted, count);
    // A row that is hovered here is already shown, so rows never shift under the pointer.
    const extra = [state.pinned, state.hovered].filter((x) => x >= 0 && barcode.has(x));
    for (const x of chosen) want(x);
    extra.forEach(want);

    const parents = new Map([...wanted].map((x) => [x, barcode.parent(x)]));
    this.layOut(this.branchOrder(parents), box.height - 12);
    for (const [x, y] of this.rows) this.drawRow(pen, x, y, state.slots.has(x) ? 3 : 1.5);
    for (const [x, y] of this.rows) {
      const death = barcode.deaths[x];
      if (death === Infinity) continue;
      const across = death > this.axis.last ? this.laterPixel(death) : this.span(x)[1];
      const up = this.rows.get(parents.get(x));
      const colour = state.colour(x, x === state.focus ? INK : GREY);
      pen.segments([across, y, across, up], { stroke: colour, width: x === state.focus ? 3 : 1.5 });
      pen.marks([across, up], { radius: 2.5, fill: colour });
    }
  }

  /** Each point, then its children's subtrees in the order that they merge: no branches cross. */
  branchOrder(parents) {
    const { deaths } = this.state.barcode;
    const children = new Map([-1, ...parents.keys()].map((x) => [x, []]));
    const latestFirst = [...parents.keys()].sort((x, y) => deaths[y] - deaths[x] || y - x);
    for (const x of latestFirst) children.get(parents.get(x)).push(x);
    const order = [];
    for (const stack = children.get(-1); stack.length;) {
      order.push(stack.pop());
      stack.push(...children.get(order.at(-1)));
    }
    return order;
  }
}
