// The picture as SVG or PNG, and the buttons that download it and the tables.

const MARGIN = 12;
const TEXT_ROW = 16;
/** The room over a panel, for its heading. */
const HEADING = 22;

function printLines(pen, lines, left, top) {
  lines.forEach((line, i) => pen.text(line, left, top + (i + 0.5) * TEXT_ROW, { fill: MUTED }));
}

/** The legend under the data, in two columns: its height, and what prints it at a place. */
function legendBlock({ state, cloud }) {
  const { code, pinned } = state;
  const column = cloud.width / 2;
  const { hint, entries } = legendOf(state, Math.floor(column - BESIDE_NAME), {});
  const lit = code.gluedTo(pinned).length ? ", and the points that it is glued to" : "";
  const highlight = pinned < 0 ? "" : `Highlighted: ${state.names.short(pinned, 150)}${lit}.`;
  const lines = wrapped(`${cloud.caption} ${hint} ${highlight}`, cloud.width);
  const print = (pen, left, top) => {
    printLines(pen, lines, left, top);
    entries.forEach(({ mark, text, count }, i) => {
      const [x, y] = [left + (i % 2) * column, top + (lines.length + (i >> 1) + 0.7) * TEXT_ROW];
      pen.marks([x + 6, y], { ...mark, radius: 4.5 });
      pen.text(text, x + 16, y);
      pen.text(brief(count), x + column - 10, y, { fill: MUTED, align: "right" });
    });
  };
  return { height: (lines.length + Math.ceil(entries.length / 2) + 0.5) * TEXT_ROW, print };
}

/** Draw all the panels, arranged as on the screen, with the pen that `penFor(width, height)` makes. */
function printPicture(explorer, penFor) {
  const { state, panels, cloud } = explorer;
  const frames = panels.map((panel) => panel.canvas.getBoundingClientRect());
  const sides = (side) => frames.map((frame) => frame[side]);
  const left = Math.min(...sides("left")) - MARGIN;
  const width = Math.ceil(Math.max(...sides("right")) - left + MARGIN);
  const caption = wrapped(
    `${byId("summary").textContent}. Line ${lineText(state)}; ${countAtCursor(state)}.`,
    width - 2 * MARGIN,
  );
  const top = Math.min(...sides("top")) - HEADING - caption.length * TEXT_ROW - 38;
  const [legend, data] = [legendBlock(explorer), frames[panels.indexOf(cloud)]];
  const height = Math.ceil(Math.max(...sides("bottom"), data.bottom + legend.height) - top + MARGIN);

  const pen = penFor(width, height);
  pen.box({ left: 0, top: 0, width, height }, { fill: PAPER });
  const title = { size: 15, bold: true };
  pen.text(shortened(state.code.title, width - 2 * MARGIN, title), MARGIN, 18, title);
  printLines(pen, caption, MARGIN, 30);
  panels.forEach((panel, i) => {
    const box = {
      left: frames[i].left - left,
      top: frames[i].top - top,
      width: panel.width,
      height: panel.height,
    };
    const heading = panel.canvas.closest("section").querySelector("h2").textContent;
    pen.text(heading, box.left + 4, box.top - HEADING / 2, { size: 13, bold: true });
    pen.within(box, () => panel.print(pen), true);
  });
  legend.print(pen, data.left - left, data.bottom - top);
  return pen;
}

function pictureSvg(explorer) {
  const pen = printPicture(explorer, (width, height) => new SvgPen(width, height));
  return new Blob([new XMLSerializer().serializeToString(pen.root)], { type: "image/svg+xml" });
}

function picturePng(explorer) {
  const canvas = element("canvas");
  printPicture(explorer, (width, height) => new CanvasPen(canvas, width, height, 2));
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}

function bindDownloads(explorer) {
  const { code } = explorer.state;
  const makers = {
    "barcode.csv": barcodeCsv,
    "labels.csv": labelsCsv,
    "picture.svg": pictureSvg,
    "picture.png": picturePng,
  };
  // A table has no other place to say that it is not whole.
  const prefix = code.complete ? "staircode" : `staircode-${code.size}-of-${code.total}`;
  for (const button of document.querySelectorAll("[data-download]")) {
    button.addEventListener("click", async () => {
      const { download } = button.dataset;
      explorer.render();
      const href = URL.createObjectURL(await makers[download](explorer));
      element("a", { href, download: `${prefix}-${download}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
  }
}
