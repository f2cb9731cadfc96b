// The sentences that the page says about the cursor and about a point.

/** Whether no staircase that was left out of the page can lie over the grade. */
function isExact(code, [time, epsilon]) {
  return (
    code.complete ||
    epsilon >= (code.veilHeights[code.veilTimes.findLastIndex((start) => start <= time)] ?? 0)
  );
}

function clusterCount(state) {
  return `${isExact(state.code, state.grade) ? "" : "at least "}${counted(state.clusters.elders.length, "cluster")}`;
}

/** A written scale with its unit, if the scale's label ends in one, as "distance (km)" does. */
function withUnit(code, scale) {
  return [scale, ...(code.epsilonLabel.match(/\((\p{L}+)\)$/u)?.slice(1) ?? [])].join(" ");
}

/** Past the last birth sigma changes nothing, and may be no value that the function can take. */
function countAtCursor(state) {
  const { code, sigmas, scales } = state;
  const [time, epsilon] = state.grade;
  const scale = `ε = ${withUnit(code, scales.threshold(epsilon))}`;
  const place =
    time > code.lastBirth && epsilon >= 0
      ? `${scale}, with every point born`
      : `σ = ${sigmas.threshold(time)}, ${scale}`;
  return `${clusterCount(state)} at ${place}`;
}

/** Where the bar of `x` begins and ends: in sigma while points are still being born, else in epsilon. */
function barEnds({ barcode, code, line, sigmas, scales }, x) {
  const [birth, death] = [barcode.births[x], barcode.deaths[x]];
  const inSigma = (at) => !line.vertical && at <= code.lastBirth;
  const [from, until] = sigmas.write([birth, death].filter(inSigma));
  // Past the last birth, only the last tread is left to cross.
  const [height] = scales.write([line.vertical ? death : code.heights[code.offsets[x + 1] - 1]]);
  return [
    inSigma(birth) ? `σ = ${from}` : "ε = 0",
    inSigma(death) ? `σ = ${until}` : `the scale ε reaches ${withUnit(code, height)}`,
  ];
}

/** Who conquers `x` on the line, and where. */
function fateOnLine(state, x) {
  const { barcode, code } = state;
  if (barcode.births[x] === Infinity) return "Not born on this line.";
  const [birth, death] = barEnds(state, x);
  const leads = `On this line it leads its cluster from ${birth}`;
  if (barcode.deaths[x] === Infinity) return `${leads} on, and is never conquered.`;
  // The steps name whom it joins at the staircase's corner. On the line, that one may have fallen already.
  const [joined, elder] = [barcode.conquerors[x], barcode.parent(x)];
  const conquest =
    joined === elder
      ? `${code.name(elder)} conquers it`
      : `it joins ${code.name(joined)}, which by then is in the cluster of ${code.name(elder)}`;
  return barcode.has(x)
    ? `${leads} until ${death}, when ${conquest}.`
    : `No bar on this line: at birth ${conquest}.`;
}

function classText({ classes, classNames }, x) {
  return !classes
    ? ""
    : classes[x] < 0
      ? " Its class is not known."
      : ` Its class: ${classNames[classes[x]]}.`;
}

/** Whether the staircase of `x` is a summand of the module. The kinds are those of gluing.py. */
function gluingText({ code, pinned }, x) {
  const others = code.summandSizes[x] - 1;
  const here = code.gluedTo(x).length;
  const lit = x === pinned ? "lit up in the data" : "which light up when it is pinned";
  const share = here < others ? ` (this page has ${brief(here)} of them)` : "";
  const glued = `${counted(others, "other point")}, ${lit}${share}`;
  return [
    "Its staircase is a summand of the module over GF(2).",
    "Its summand over GF(2) is an interval, but not this staircase: points born with it trade steps with it.",
    `Its staircase is no summand by itself: over GF(2) it is glued to ${glued}.`,
    `It may be glued to ${glued}; this page did not settle that, and “staircode decompose” can.`,
    "It duplicates an older point, so it is in no summand.",
  ][code.summandKinds[x]];
}

function lineText({ code, line }) {
  if (line.vertical) return `σ = ${brief(code.sigma(line.time), 17)}`;
  if (line.rate === 0) return `ε = ${brief(line.intercept, 17)}`;
  const sign = line.intercept < 0 ? "−" : "+";
  return `ε = ${brief(code.sigma(line.rate), 17)} σ ${sign} ${brief(Math.abs(line.intercept), 17)}`;
}

function capitalised(text) {
  return text[0].toUpperCase() + text.slice(1);
}
