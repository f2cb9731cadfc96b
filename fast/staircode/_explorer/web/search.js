// "Find a point".

/** Letters that Unicode does not take apart into a plain letter and an accent. */
const PLAIN_LETTERS = { Æ: "AE", Œ: "OE", Ø: "O", Ł: "L", Đ: "D", Ð: "D", Þ: "TH", Ħ: "H" };

/** `text` without case or accents, and with one space for each run of punctuation. */
function folded(text) {
  return text
    .normalize("NFKD")
    .replace(/[\p{M}\p{Cf}]/gu, "")
    .toUpperCase()
    .replace(/[ÆŒØŁĐÐÞĦ]/g, (letter) => PLAIN_LETTERS[letter])
    .replace(/[\p{P}\s`\u2212\u02b9-\u02bf]+/gu, " ")
    .trim();
}

class Search {
  constructor(code) {
    this.code = code;
    this.words = code.names?.map((name) => ` ${folded(name)} `) ?? [];
    this.letters = this.words.map((name) => name.replaceAll(" ", ""));
  }

  /**
   * The `points` that match, the best first and among equals the oldest: by the whole name, words of it,
   * the row, the name's start, or any part. The match is `exact` if it is by the whole name or the row.
   */
  find(typed) {
    const { code, words, letters } = this;
    const text = folded(typed);
    const joined = text.replaceAll(" ", "");
    const row = Number(typed.match(/^(?:(?:point|row) *)?(\d[\d,]*)$/i)?.[1].replaceAll(",", ""));
    const tests = [
      { exact: true, holds: (x) => code.names?.[x] === typed || code.name(x) === typed },
      { exact: true, holds: (x) => joined && letters[x] === joined },
      { exact: false, holds: (x) => joined && words[x]?.includes(` ${text} `) },
      { exact: true, holds: (x) => code.rows[x] === row },
      { exact: false, holds: (x) => joined && letters[x]?.startsWith(joined) },
      { exact: false, holds: (x) => joined && words[x]?.includes(text) },
    ];
    const found = tests.map(({ holds }) => (typed ? range(code.size).filter(holds) : []));
    return {
      points: [...new Set(found.flat())],
      exact: tests.some(({ exact }, i) => exact && found[i].length),
    };
  }
}

/** What needs saying about the matches, of which the one at `place` is pinned. */
function matchText(code, { points, exact }, place) {
  const several =
    points.length > 1 ? `${code.name(points[place])}: match ${place + 1} of ${brief(points.length)}.` : "";
  if (code.complete || exact) return points.length ? several : "No point matches.";
  return (
    `No ${points.length ? "exact " : ""}match among this page’s ${brief(code.size)} of ${counted(code.total, "point")}. ` +
    `It may have been left out: a larger max_points (--max-points) keeps more. ${several}`
  );
}

function bindSearch(explorer) {
  const { code } = explorer.state;
  const [box, note, next] = ["find", "found", "find-next"].map(byId);
  let [search, matches, place] = [null, { points: [] }, 0];
  const show = () => {
    const typed = Boolean(box.value.trim());
    box.setAttribute("aria-invalid", typed && !matches.points.length);
    byId("found-text").textContent = typed ? matchText(code, matches, place) : "";
    note.hidden = !byId("found-text").textContent;
    next.hidden = matches.points.length < 2;
    note.style.left = `${Math.min(0, innerWidth - 10 - box.getBoundingClientRect().left - note.offsetWidth)}px`;
    explorer.reveal(matches.points[place] ?? -1);
  };
  const find = () => {
    [matches, place] = [(search ??= new Search(code)).find(box.value.trim()), 0];
    show();
  };
  const step = (stride) => {
    place = (place + stride + matches.points.length) % matches.points.length || 0;
    show();
  };
  box.addEventListener("input", find);
  box.addEventListener("keydown", (event) => {
    const stride = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || !(stride || event.key === "Escape")) return;
    event.preventDefault();
    // On a phone, Enter puts the keyboard away, so that the answer can be seen.
    if (event.key === "Enter" && TOUCH_SCREEN.matches) return box.blur();
    if (stride) return step(stride);
    box.value = "";
    return find();
  });
  // The box keeps the focus, without which its note would close before the click ends.
  note.addEventListener("mousedown", (event) => event.preventDefault());
  next.addEventListener("click", () => step(1));
}
