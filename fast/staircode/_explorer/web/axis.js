// Axes: from values to pixels and back.

/**
 * A logarithmic axis is asinh(value / knee): a logarithm beyond the knee and linear inside it,
 * so that zero and negative values keep a place.
 */
class Axis {
  constructor(knee = 1, logarithmic = false) {
    Object.assign(this, { knee, logarithmic, low: 0, high: 1, from: 0, to: 1 });
  }

  copy() {
    return Object.assign(new Axis(), this);
  }

  warp(value) {
    return this.logarithmic ? Math.asinh(value / this.knee) : value;
  }

  unwarp(warped) {
    return this.logarithmic ? Math.sinh(warped) * this.knee : warped;
  }

  /** Show the values from `first` to `last`, with margins given as shares of that stretch. */
  show(first, last, before = 0, after = 0) {
    const [low, high] = [this.warp(first), this.warp(last)];
    const span = high - low;
    const pad = span > 0 ? 0 : Math.abs(low) / 2 || 1;
    this.low = low - before * span - pad;
    this.high = high + after * span + pad;
    return this;
  }

  /** Stretch the axis, if need be, until `value` is well inside it. */
  include(value) {
    const warped = this.warp(value);
    const margin = 0.1 * (Math.max(this.high, warped) - Math.min(this.low, warped));
    if (warped > this.high) this.move(this.low, warped + margin);
    if (warped < this.low) this.move(warped - margin, this.high);
  }

  place(from, to) {
    return Object.assign(this, { from, to });
  }

  get first() {
    return this.unwarp(this.low);
  }

  get last() {
    return this.unwarp(this.high);
  }

  pixel(value) {
    return this.pixelOfWarped(this.warp(value));
  }

  /** The pixels of an array that never changes. Its warped values are kept, to make panning quick. */
  pixels(values) {
    if (this.kept?.values !== values || this.kept.logarithmic !== this.logarithmic) {
      this.kept = { values, logarithmic: this.logarithmic, warped: values.map((value) => this.warp(value)) };
    }
    const pixels = new Float32Array(values.length);
    for (let i = 0; i < values.length; i++) pixels[i] = this.pixelOfWarped(this.kept.warped[i]);
    return pixels;
  }

  /** Far-off and infinite values stop well outside the frame, where drawing is still reliable. */
  pixelOfWarped(warped) {
    const share = (warped - this.low) / (this.high - this.low);
    return this.from + clamp(share, -3, 4) * (this.to - this.from);
  }

  warpedAt(pixel) {
    return this.low + ((pixel - this.from) / (this.to - this.from)) * (this.high - this.low);
  }

  value(pixel) {
    return this.unwarp(this.warpedAt(pixel));
  }

  /** How much the value changes over a third of a pixel. */
  grain(pixel) {
    return Math.abs(this.value(pixel + 1 / 3) - this.value(pixel));
  }

  zoom(pixel, factor) {
    const centre = this.warpedAt(pixel);
    this.move(centre + (this.low - centre) / factor, centre + (this.high - centre) / factor);
  }

  pan(pixels) {
    const shift = this.warpedAt(this.from + pixels) - this.low;
    this.move(this.low - shift, this.high - shift);
  }

  /** Refuses a view that floating point could not resolve or hold. */
  move(low, high) {
    const resolved = high - low > 1e-12 * Math.max(Math.abs(low), Math.abs(high), 1e-280);
    if (resolved && Number.isFinite(this.unwarp(high) - this.unwarp(low))) Object.assign(this, { low, high });
  }

  /** Round values at least `gap` pixels apart. */
  ticks(gap) {
    const { first, last } = this;
    if (!this.logarithmic || this.high - this.low < 2) {
      const rough = ((last - first) * gap) / Math.abs(this.to - this.from);
      const unit = 10 ** Math.floor(Math.log10(rough));
      const stride = unit * [1, 2, 5, 10].find((factor) => unit * factor >= rough * 0.999);
      const start = Math.ceil(first / stride);
      const count = clamp(Math.floor(last / stride) - start + 1, 0, 50);
      return range(count).map((i) => tidy((start + i) * stride, stride * 1e-3));
    }
    const ticks = [];
    const offer = (value) => {
      const clear = ticks.every((tick) => Math.abs(this.pixel(tick) - this.pixel(value)) >= gap * 0.8);
      if (clear && first <= value && value <= last) ticks.push(value);
    };
    offer(0);
    for (const lead of [1, 3]) {
      const top = Math.ceil(Math.log10(Math.max(-first, last)));
      for (let power = top; 10 ** power >= this.knee / 2; power--) {
        offer(Number(`${lead}e${power}`));
        offer(-Number(`${lead}e${power}`));
      }
    }
    return ticks;
  }
}

/** The time axis and the scale axis of the plane of grades. */
class View {
  constructor(code) {
    this.code = code;
    const births = Float64Array.from(range(code.size), (x) => code.birth(x));
    const sizes = births
      .map(Math.abs)
      .filter((size) => size > 0)
      .sort();
    const heights = code.heights.filter((height) => height > 0 && height < Infinity).sort();
    const quantile = (sorted, share) => sorted[Math.floor(share * (sorted.length - 1))] ?? 1;
    this.firstTime = births[0] ?? 0;
    this.lastTime = code.times.reduce((a, b) => Math.max(a, b), this.firstTime);
    this.top = quantile(heights, 1);

    // An axis starts logarithmic when a linear one would crush most of the data into its first tenth.
    const oneSign = this.firstTime >= 0 || this.lastTime <= 0;
    const crushed = (sorted) =>
      code.size > 30 && quantile(sorted, 0.6) - sorted[0] < (quantile(sorted, 1) - sorted[0]) / 10;
    const timeKnee = sizes.length === code.size && oneSign ? sizes[0] / 10 : quantile(sizes, 0.05);
    this.x = new Axis(timeKnee || 1, oneSign && crushed(sizes));
    this.y = new Axis(quantile(heights, 0.5), crushed(heights));
    this.fit();
  }

  fit() {
    this.x.show(this.firstTime, this.lastTime, 0.04, this.code.size > 30 ? 0.06 : 0.25);
    this.y.show(0, this.top, 0.02, 0.08);
  }

  pixel([time, epsilon]) {
    return [this.x.pixel(time), this.y.pixel(epsilon)];
  }

  grade([x, y]) {
    return [this.x.value(x), this.y.value(y)];
  }
}
