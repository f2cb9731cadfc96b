// Names in little room.

/** A list of texts, each of which can be cut short so that it still differs from the others. */
class Names {
  constructor(texts) {
    Object.assign(this, { texts, sorted: null, cut: new Map() });
  }

  /** Text `i` in at most `width` pixels. */
  short(i, width, style = {}) {
    const text = this.texts[i];
    if (textWidth(text, style) <= width) return text;
    const key = `${i} ${width} ${fontOf(style)}`;
    if (!this.cut.has(key)) {
      const start = shortened(text, width, style);
      this.cut.set(key, this.sharing(start.slice(0, -1)) > 1 ? this.abbreviated(text, width, style) : start);
    }
    return this.cut.get(key);
  }

  /** How many of the texts begin with `start`. */
  sharing(start) {
    const sorted = (this.sorted ??= [...this.texts].sort());
    const first = bisect(0, sorted.length, (i) => sorted[i] >= start);
    return bisect(first, sorted.length, (i) => !sorted[i].startsWith(start)) - first;
  }

  /** Keeps the words where `text` parts from other texts, then its first word, then the words near those. */
  abbreviated(text, width, style) {
    // A number stays whole, since a part of it would read as another number.
    const pieces = text.match(/\d{1,12}|.\p{M}*/gsu);
    let [start, word] = ["", 0];
    const forks = range(pieces.length).filter(
      (i) => this.sharing(start) > this.sharing((start += pieces[i])),
    );
    const words = pieces.map(
      (piece, i) => (word += !/^(\p{L}\p{M}*){2}$/u.test(`${pieces[i - 1] ?? ""}${piece}`)),
    );
    const apart = (i, j) => Math.abs(words[i] - words[j]) + Math.abs(i - j) / 20;
    const away = pieces.map((_, i) => Math.min(apart(i, 0) + 0.3, ...forks.map((fork) => apart(i, fork))));
    const kept = range(pieces.length)
      .sort((i, j) => away[i] - away[j] || j - i)
      .slice(0, Math.max(0, width / 3));
    const joined = () =>
      pieces.map((piece, i) => (kept.includes(i) ? piece : !i || kept.includes(i - 1) ? "…" : "")).join("");
    while (kept.length && textWidth(joined(), style) > width) kept.pop();
    return joined();
  }
}
