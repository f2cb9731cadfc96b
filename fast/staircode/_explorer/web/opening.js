// The line that the page opens with, which the library chooses, and a telling place for the cursor.

const OPENING_SAMPLES = 24;
const OPENING_FRAME = { width: 520, height: 560 };

/**
 * The best place for the cursor on a trace: late in the longest stretch over which the same few
 * large clusters stay apart. A stretch counts for more when they hold more of the points, and when
 * they go on to merge in view, which gives the treegram something to show.
 */
function steadiestPlace(code, trace) {
  const { deaths } = code.barcode(trace.line);
  let best = { score: 0, share: 0.5 };
  let stretch = { key: null };
  for (let i = 0; trace.visible && i < OPENING_SAMPLES; i++) {
    // Between the handles, and clear of them.
    const share = 0.18 + (0.72 * i) / (OPENING_SAMPLES - 1);
    const { elders, sizes, born } = code.clusters(...trace.line.grade(trace.at(share)));
    const large = code.size < 10 ? 1 : Math.max(2, born / 40);
    const main = elders.slice(0, PALETTE.length).filter((x) => sizes[x] >= large);
    const key = [...main].sort().join();
    if (key !== stretch.key) stretch = { key, start: share, score: 0 };
    const merging = (points) =>
      points.filter((x) => deaths[x] <= trace.axis.last).length / (points.length - 1 || 1);
    if (main.length < 2) {
      // With nothing better, show a place where many points have merged and many have not.
      // Where all merge at once, as in a graph without weights, show the most points before that.
      const mixed = Math.min(elders.length, born - elders.length) + (1e-3 * elders.length) / code.size;
      const score = 1e-12 * mixed * (0.02 + merging(elders));
      if (score > best.score) best = { score, share };
      continue;
    }
    const beyondLargest = main.slice(1).reduce((sum, x) => sum + sizes[x], 0) / born;
    stretch.score += beyondLargest ** 3 * (born / code.size) * (0.02 + merging(main) ** 2) * trace.length;
    if (stretch.score > best.score) best = { score: stretch.score, share: (stretch.start + 2 * share) / 3 };
  }
  return best;
}

/** Widen a view that the line misses, or only grazes. */
function showLine(view, line) {
  const trace = new Trace(line, view);
  const sides = [view.x, view.y].map((axis) => Math.abs(axis.to - axis.from));
  if (trace.visible && trace.length > Math.min(...sides) / 2) return;
  const start = line.vertical ? 0 : Math.max(view.firstTime, line.reaches(0));
  if (start === Infinity) return;
  const [time, epsilon] = line.grade(start);
  // As far again beyond where the line starts, so that a good stretch of it shows.
  view.x.include(line.vertical ? time : 2 * time - view.firstTime);
  view.y.include(2 * epsilon);
}

/** The library's. But where nothing merges above epsilon = 0, it has no scale, and any level line serves. */
function defaultLine({ code, view }) {
  const merges = code.heights.some((height) => 0 < height && height < Infinity);
  return merges ? lineOf(code, code.defaultLine) : new SlopedLine(0, view.top / 2);
}

/** Put the line and the cursor where the page opens, and in view. */
function openView(state) {
  const { code, view } = state;
  // Shares of the line are measured on the screen. One fixed frame gives every window the same answer.
  view.x.place(0, OPENING_FRAME.width);
  view.y.place(OPENING_FRAME.height, 0);
  const line = code.line ? lineOf(code, code.line) : defaultLine(state);
  showLine(view, line);
  state.setLine(line);
  if (code.cursor === null) return state.slideCursor(steadiestPlace(code, state.trace).share);
  state.setCursor(state.units(code.cursor));
  view.x.include(state.grade[0]);
  view.y.include(state.grade[1]);
}

/** A line in the reader's units. */
function lineOf(code, { slope, intercept, sigma }) {
  if (sigma !== undefined) return new VerticalLine(code.sigma(sigma));
  return new SlopedLine(code.sigma(slope) + 0, intercept);
}
