// Two pens with one interface, so that the screen, the PNG and the SVG come from the same drawing code.
// Coordinates come in flat arrays: x, y, x, y, ... A box is {left, top, width, height}.

const FONT = "system-ui, 'Segoe UI', Helvetica, 'Liberation Sans', Arial, sans-serif";
const OUTLINES = {
  square: [-0.9, -0.9, 0.9, -0.9, 0.9, 0.9, -0.9, 0.9],
  triangle: [0, -1.3, 1.2, 0.9, -1.2, 0.9],
  diamond: [0, -1.3, 1.3, 0, 0, 1.3, -1.3, 0],
};
const ruler = document.createElement("canvas").getContext("2d");

function fontOf({ size = 12, bold = false }) {
  return `${bold ? 600 : 400} ${size}px ${FONT}`;
}

function textWidth(text, style = {}) {
  ruler.font = fontOf(style);
  return ruler.measureText(text).width;
}

/** `text`, cut to `width` pixels. */
function shortened(text, width, style = {}) {
  if (textWidth(text, style) <= width) return text;
  const letters = [...text].slice(0, Math.max(0, width / 3));
  while (letters.length && textWidth(`${letters.join("")}…`, style) > width) letters.pop();
  return `${letters.join("")}…`;
}

/** `text` as lines of at most `width` pixels, broken between words. */
function wrapped(text, width) {
  const lines = [];
  for (const word of text.trim().split(" ")) {
    if (lines.length && textWidth(`${lines.at(-1)} ${word}`) <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

/** Shapes in terms of `begin`, `moveTo`, `lineTo`, `close`, `circle` and `paint`. */
class Pen {
  path(corners, style) {
    this.begin();
    this.moveTo(corners[0], corners[1]);
    for (let i = 2; i < corners.length; i += 2) this.lineTo(corners[i], corners[i + 1]);
    this.paint(style);
  }

  segments(ends, style) {
    this.begin();
    for (let i = 0; i < ends.length; i += 4) {
      this.moveTo(ends[i], ends[i + 1]);
      this.lineTo(ends[i + 2], ends[i + 3]);
    }
    this.paint(style);
  }

  /** Segments that cross at any angle. A canvas is slow to paint many of those as one shape. */
  strands(ends, style) {
    for (let i = 0; i < ends.length; i += 32) this.segments(ends.slice(i, i + 32), style);
  }

  box({ left, top, width, height }, style) {
    const [right, bottom] = [left + width, top + height];
    this.path([left, top, right, top, right, bottom, left, bottom, left, top], style);
  }

  marks(centres, { shape = "circle", radius, ...style }) {
    const outline = OUTLINES[shape];
    this.begin();
    for (let i = 0; i < centres.length; i += 2) {
      const [x, y] = [centres[i], centres[i + 1]];
      if (!outline) {
        this.circle(x, y, radius);
        continue;
      }
      this.moveTo(x + radius * outline[0], y + radius * outline[1]);
      for (let k = 2; k < outline.length; k += 2)
        this.lineTo(x + radius * outline[k], y + radius * outline[k + 1]);
      this.close();
    }
    this.paint(style);
  }

  /** The first thing drawn: [centres, style] pairs of marks, too many and too small for shapes. */
  specks(groups, drawBehind) {
    drawBehind();
    for (const [centres, style] of groups) this.marks(centres, { ...style, shape: "square" });
  }

  /** Any number of level or upright segments inside `box`, darker where they pile up. */
  haze(box, ends, style) {
    this.segments(ends, style);
  }
}

class CanvasPen extends Pen {
  constructor(canvas, width, height, scale) {
    super();
    const [across, down] = [Math.round(width * scale), Math.round(height * scale)];
    if (canvas.width !== across || canvas.height !== down)
      Object.assign(canvas, { width: across, height: down });
    // In main memory, thousands of small shapes cost the same with or without a graphics card.
    this.context = canvas.getContext("2d", { willReadFrequently: true });
    this.scale = scale;
    this.context.setTransform(scale, 0, 0, scale, 0, 0);
    this.context.clearRect(0, 0, width + 1, height + 1);
    this.context.lineJoin = "round";
  }

  begin() {
    this.context.beginPath();
  }

  moveTo(x, y) {
    this.context.moveTo(x, y);
  }

  lineTo(x, y) {
    this.context.lineTo(x, y);
  }

  close() {
    this.context.closePath();
  }

  circle(x, y, radius) {
    this.context.moveTo(x + radius, y);
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
  }

  paint({ fill, stroke, width = 1, opacity = 1, dash = [] }) {
    const { context } = this;
    Object.assign(context, { globalAlpha: opacity, fillStyle: fill, strokeStyle: stroke, lineWidth: width });
    context.setLineDash(dash);
    if (fill) context.fill();
    if (stroke) context.stroke();
    context.globalAlpha = 1;
  }

  haze(box, ends, style) {
    if (ends.length < 4000) super.haze(box, ends, style);
    else this.image(box, hazeImage(box, ends, style));
  }

  image({ left, top, width, height }, canvas) {
    this.context.drawImage(canvas, left, top, width, height);
  }

  text(text, x, y, style = {}) {
    const { context } = this;
    context.save();
    context.translate(x, y);
    if (style.upright) context.rotate(-Math.PI / 2);
    Object.assign(context, { font: fontOf(style), textAlign: style.align ?? "left", textBaseline: "middle" });
    Object.assign(context, { fillStyle: style.fill ?? INK, strokeStyle: PAPER, lineWidth: 3 });
    context.setLineDash([]);
    if (style.halo) context.strokeText(text, 0, 0);
    context.fillText(text, 0, 0);
    context.restore();
  }

  /** Run `draw` clipped to `box`, and with the origin at its corner if `moved`. */
  within({ left, top, width, height }, draw, moved = false) {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
    if (moved) context.translate(left, top);
    draw();
    context.restore();
  }
}

/** A pen for a canvas of its own, where writing the pixels is many times quicker than drawing. */
class ScreenPen extends CanvasPen {
  specks(groups, drawBehind) {
    this.context.putImageData(speckImage(this.context.canvas, this.scale, groups), 0, 0);
    this.context.globalCompositeOperation = "destination-over";
    drawBehind();
    this.context.globalCompositeOperation = "source-over";
  }
}

class SvgPen extends Pen {
  constructor(width, height) {
    super();
    this.root = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    this.group = this.root;
    this.clips = 0;
    this.set(this.root, { width, height, viewBox: `0 0 ${width} ${height}` });
    this.set(this.root, { "font-family": FONT, "stroke-linejoin": "round" });
  }

  set(node, attributes) {
    for (const [name, value] of Object.entries(attributes))
      if (value !== undefined) node.setAttribute(name, value);
    return node;
  }

  add(tag, attributes, parent = this.group) {
    return parent.appendChild(this.set(document.createElementNS(this.root.namespaceURI, tag), attributes));
  }

  begin() {
    this.moves = [];
  }

  moveTo(x, y) {
    this.moves.push(`M${+x.toFixed(2)} ${+y.toFixed(2)}`);
  }

  lineTo(x, y) {
    this.moves.push(`L${+x.toFixed(2)} ${+y.toFixed(2)}`);
  }

  close() {
    this.moves.push("Z");
  }

  circle(x, y, radius) {
    const r = +radius.toFixed(2);
    this.moveTo(x - r, y);
    this.moves.push(`a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`);
  }

  paint({ fill = "none", stroke, width, opacity, dash }) {
    if (!this.moves.length) return;
    const d = this.moves.join("");
    this.add("path", {
      d,
      fill,
      stroke,
      opacity,
      "stroke-width": width,
      "stroke-dasharray": dash?.join(" "),
    });
  }

  image({ left, top, width, height }, canvas) {
    this.add("image", {
      x: left,
      y: top,
      width,
      height,
      preserveAspectRatio: "none",
      href: canvas.toDataURL(),
    });
  }

  text(text, x, y, { size = 12, bold, fill = INK, align = "left", halo, upright } = {}) {
    const attributes = {
      transform: `translate(${+x.toFixed(2)} ${+(y + (upright ? 0 : size / 3)).toFixed(2)})${upright ? " rotate(-90)" : ""}`,
      "text-anchor": { left: "start", center: "middle", right: "end" }[align],
      "font-size": size,
      "font-weight": bold ? 600 : undefined,
    };
    // XML has no way to write these characters.
    const legal = text.replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
    if (halo)
      this.add("text", { ...attributes, fill: PAPER, stroke: PAPER, "stroke-width": 3 }).append(legal);
    this.add("text", { ...attributes, fill }).append(legal);
  }

  within({ left, top, width, height }, draw, moved = false) {
    const outer = this.group;
    const id = `clip${this.clips++}`;
    this.add("rect", { x: left, y: top, width, height }, this.add("clipPath", { id }));
    this.group = this.add("g", { "clip-path": `url(#${id})` });
    if (moved) this.group = this.add("g", { transform: `translate(${left} ${top})` });
    draw();
    this.group = outer;
  }
}
