// The current barcode and labels as CSV, with the rows and the cells that the command writes.

// As in _cli/rendering.py. A spreadsheet may also start a new cell after a semicolon.
const FORMULA = /(?<=^|[;\t\r\n])(?=[\s\x1c-\x1f\x85"]*[=+\-@\uff1d\uff0b\uff0d\uff20])/g;
const PLAIN_NUMBER = /^[+-][0-9]+(\.[0-9]+)?$/;

/** Text gets an apostrophe before whatever a spreadsheet would run as a formula. */
function csvCell(value) {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : value > 0 ? "inf" : "-inf";
  const inert = PLAIN_NUMBER.test(value) ? value : value.replace(FORMULA, "'").replaceAll("\r", "\n");
  return /[",\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A table with a row for each of `points`, in the user's row order. `cells(x)` ends in another point. */
function pointTable(code, points, header, cells) {
  const named = (point, name) => (code.names ? [point, name] : [point]);
  const identify = (x) => named(code.rows[x] ?? -1, code.names?.[x] ?? "");
  const rows = [...points]
    .sort((x, y) => code.rows[x] - code.rows[y])
    .map((x) => {
      const own = cells(x);
      return [...identify(x), ...own.slice(0, -1), ...identify(own.at(-1))];
    });
  rows.unshift([
    ...named("point", "name"),
    ...header.slice(0, -1),
    ...named(header.at(-1), `${header.at(-1)}_name`),
  ]);
  return new Blob([rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("")], { type: "text/csv" });
}

function barcodeCsv({ state }) {
  const { barcode, code } = state;
  const cells = (x) => [state.units(barcode.births[x]), state.units(barcode.deaths[x]), barcode.parent(x)];
  return pointTable(code, barcode.points, ["birth", "death", "conqueror"], cells);
}

function labelsCsv({ state: { code, clusters } }) {
  return pointTable(code, range(code.size), ["cluster"], (x) => [clusters.labels[x]]);
}
