// Numbers as people read and type them.

function scientific(value) {
  return value ? value.toExponential().replace("e+", "e").replaceAll("-", "−") : "0";
}

/** `value` to a few significant digits. */
function brief(value, digits = 4) {
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e12) return scientific(Number(value.toPrecision(digits)));
  const whole = Math.floor(Math.log10(size)) + 1;
  const text = Number(value.toPrecision(Math.max(digits, whole))).toString();
  return text.replace(/\d+/, (head) => head.replace(/\B(?=(\d{3})+$)/g, ",")).replace("-", "−");
}

/** The number in `text`, which may be written as `brief` writes it; or NaN. A decimal comma is no number. */
function readNumber(text) {
  const plain = text
    .trim()
    .replaceAll("−", "-")
    .replace(/^[+-]?[1-9]\d{0,2}([,\s]\d{3})+(?![\d,\s])/, (head) => head.replace(/[,\s]/g, ""));
  const number = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(number) ? number : NaN;
}

/** The shortest decimal within `tolerance` of `value`, so that a drag gives numbers worth copying. */
function tidy(value, tolerance) {
  if (Math.abs(value) <= tolerance) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= tolerance) return rounded;
  }
  return value;
}

function counted(count, noun) {
  return `${brief(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Writes the values of one axis with the digits that the data needs. */
class Numerals {
  /** `arrays` hold the data's values. `units` turns one into the user's units, and back. */
  constructor(arrays, units = (value) => value) {
    const all = Float64Array.from(arrays.flatMap((array) => Array.from(array ?? []))).sort();
    this.sorted = all.filter((value, i) => Number.isFinite(value) && value !== all[i - 1]);
    this.units = units;
  }

  /** Four digits, and more where the data's middle half lies close to `value`, for its size. */
  digits(value) {
    const { sorted } = this;
    if (!Number.isFinite(value) || !value) return 4;
    const quartiles = [sorted[sorted.length >> 2], sorted.at(-1 - (sorted.length >> 2))];
    const spread = Math.max(...quartiles.map((quartile) => Math.abs(value - quartile))) || value / 1e4;
    const power = (size) => Math.floor(Math.log10(Math.abs(size)));
    return clamp(3 + power(value) - power(spread), 4, 17);
  }

  /** Texts for `values`, with as many more digits as make `enough(texts)` hold. */
  texts(values, enough) {
    for (let digits = Math.max(4, ...values.map((value) => this.digits(value))); ; digits++) {
      const texts = values.map((value) => brief(this.units(value), digits));
      if (digits >= 17 || enough(texts)) return texts;
    }
  }

  /** Values that differ read differently. */
  write(values) {
    return this.texts(values, (texts) => new Set(texts).size === new Set(values).size);
  }

  /** The number that is read lies on the same side of all the data as `value`, so it has the same clusters. */
  threshold(value) {
    const rank = (at) => bisect(0, this.sorted.length, (i) => this.sorted[i] > at);
    return this.texts([value], ([text]) => rank(this.units(readNumber(text))) === rank(value))[0];
  }
}
