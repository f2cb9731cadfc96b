// Small things that every other script uses.

function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

function range(length) {
  return Array.from({ length }, (_, i) => i);
}

/** The first index from `low` for which `reached` holds, given that it holds for all later ones; or `high`. */
function bisect(low, high, reached) {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function byId(id) {
  return document.getElementById(id);
}

/** An element whose string children are text, never markup. */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}
