// What the colours mean, for the screen and for the downloaded picture.

/**
 * A hint, and an entry for each colour: its `mark`, a `text` that fits in `width` pixels, the `whole`
 * text, a `count` of points and, for a cluster, its oldest `point`.
 */
function legendOf(state, width, style) {
  const { code } = state;
  const { born } = state.clusters;
  const { hint, names, groups, rest } = state.byClass ? classLegend(state) : clusterLegend(state);
  const entries = groups.map(({ id, ...group }) => ({
    ...group,
    text: names.short(id, width, style),
    whole: names.texts[id],
  }));
  const inColour = groups.reduce((sum, { count }) => sum + count, 0);
  const others = [
    { mark: { fill: GREY }, text: rest, count: born - inColour },
    { mark: { fill: FAINT }, text: "not yet born", count: code.size - born },
  ];
  return {
    hint: code.complete ? hint : `${hint} Only this page’s points count.`,
    entries: [...entries, ...others.filter(({ count }) => count)],
  };
}

function clusterLegend(state) {
  const { elders, sizes } = state.clusters;
  return {
    hint: "Named after their oldest points, with their sizes.",
    names: state.names,
    groups: [...state.slots.keys()].map((x) => ({ id: x, point: x, mark: state.mark(x), count: sizes[x] })),
    rest: counted(elders.length - state.slots.size, "other"),
  };
}

function classLegend(state) {
  const { code } = state;
  const sizes = classSizes(code, state.clusters.born);
  return {
    hint: "The colours are known classes, not clusters.",
    names: state.classNames,
    groups: [...state.classSlots.keys()].map((id) => ({ id, mark: state.classMark(id), count: sizes[id] })),
    rest: "other or unknown",
  };
}
