// The staircode and its queries. Nothing here knows about the screen.
//
// Points are numbered by age, oldest first, so a conqueror has a smaller number than its conquest.
// A *time* is sigma, or minus sigma when the function is descending.

const ARRAY_TYPES = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

function decodeArray({ type, base64 }) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new ARRAY_TYPES[type](bytes.buffer);
}

class Staircode {
  /** The fields are those that payload.py writes. */
  constructor({ arrays, ...facts }) {
    Object.assign(this, facts);
    for (const [name, array] of Object.entries(arrays)) this[name] = decodeArray(array);
    this.size = this.rows.length;
    this.complete = this.size === this.total;
    const seen = new Set();
    this.repeated = new Set(this.names?.filter((name) => seen.has(name) || !seen.add(name)));
  }

  /** The sigma of a time, and equally the time of a sigma. */
  sigma(time) {
    return this.descending ? 0 - time : time;
  }

  /** What the reader calls `x`. Where its name does not tell it from the others, its row does. */
  name(x) {
    const name = this.names?.[x];
    if (!name?.trim()) return `point ${this.rows[x]}`;
    return this.repeated.has(name) ? `${name} (row ${this.rows[x]})` : name;
  }

  birth(x) {
    return this.times[this.offsets[x]];
  }

  /** The other points of this page in the summand of `x`. */
  gluedTo(x) {
    if (!(this.summandSizes[x] > 1)) return [];
    return [...this.summands.keys()].filter((y) => y !== x && this.summands[y] === this.summands[x]);
  }

  /** The first step of `x` for which `reached` holds, given that it holds for all later ones. */
  firstStep(x, reached) {
    return bisect(this.offsets[x], this.offsets[x + 1], reached);
  }

  /** The clusters at a grade: each point's oldest fellow or -1, each cluster's size, and the elders. */
  clusters(time, epsilon) {
    const labels = new Int32Array(this.size).fill(-1);
    const sizes = new Int32Array(this.size);
    const elders = [];
    const later = (step) => this.times[step] > time;
    let born = 0;
    for (; epsilon >= 0 && born < this.size && this.birth(born) <= time; born++) {
      const step = this.firstStep(born, later) - 1;
      labels[born] = this.heights[step] <= epsilon ? labels[this.conquerors[step]] : born;
      if (labels[born] === born) elders.push(born);
      sizes[labels[born]]++;
    }
    elders.sort((x, y) => sizes[y] - sizes[x] || x - y);
    return { labels, sizes, elders, born };
  }

  /** Where each point is born and conquered along `line`, in the line's own parameter. */
  barcode(line) {
    const barcode = new Barcode(this.size);
    const { births, deaths, conquerors, points } = barcode;
    const { times, heights, offsets } = this;
    const floor = line.vertical ? 0 : line.reaches(0);
    const passed = line.vertical
      ? (step) => times[step] > line.time
      : (step) => times[step] >= line.reaches(heights[step]);
    for (let x = 0; x < this.size; x++) {
      let step = this.firstStep(x, passed);
      if (line.vertical) {
        const born = step-- > offsets[x];
        births[x] = born ? 0 : Infinity;
        deaths[x] = born ? heights[step] : Infinity;
      } else {
        // The line leaves the staircase through this step's riser or through the tread before it.
        const riser = step < offsets[x + 1] ? times[step] : Infinity;
        const tread = step > offsets[x] ? line.reaches(heights[step - 1]) : Infinity;
        if (tread < riser) step--;
        births[x] = Math.max(times[offsets[x]], floor);
        deaths[x] = Math.min(riser, tread);
      }
      conquerors[x] = deaths[x] < Infinity ? this.conquerors[step] : -1;
      if (births[x] < deaths[x]) points.push(x);
    }
    return barcode;
  }
}

class Barcode {
  constructor(size) {
    this.births = new Float64Array(size);
    this.deaths = new Float64Array(size);
    this.conquerors = new Int32Array(size);
    /** The points whose bars are not empty. */
    this.points = [];
  }

  has(x) {
    return this.births[x] < this.deaths[x];
  }

  /** The oldest point of the cluster that `x` joins, or -1. Its bar contains the bar of `x`. */
  parent(x) {
    let parent = this.conquerors[x];
    while (parent >= 0 && this.deaths[parent] <= this.deaths[x]) parent = this.conquerors[parent];
    return parent;
  }
}

/** epsilon = rate * time + intercept, with rate >= 0. Its parameter is time. */
class SlopedLine {
  constructor(rate, intercept) {
    this.vertical = false;
    this.rate = rate;
    this.intercept = intercept;
  }

  grade(time) {
    return [time, this.rate * time + this.intercept];
  }

  /**
   * The first time at which the line is at `height` or above. As in the library, what the subtraction
   * and the division round away is added back, so a line through a corner meets it at its own time.
   */
  reaches(height) {
    const { rate, intercept } = this;
    if (rate === 0) return height <= intercept ? -Infinity : Infinity;
    const rise = height - intercept;
    const run = rise / rate;
    const taken = height - rise;
    const lost = height - (rise + taken) + (taken - intercept);
    const correction = (rise - run * rate - productError(run, rate) + lost) / rate;
    return Number.isFinite(correction) ? run + correction : run;
  }
}

/** What rounding takes from a * b, by Dekker's splitting: JavaScript has no fused multiply-add. */
function productError(a, b) {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (a * b - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/** The line at one time. Its parameter is epsilon. */
class VerticalLine {
  constructor(time) {
    this.vertical = true;
    this.time = time;
  }

  grade(epsilon) {
    return [this.time, epsilon];
  }
}
