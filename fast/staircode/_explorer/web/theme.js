// The reader's screen, and the colours of the pictures, which follow its light or dark mode as page.css does.

const TOUCH_SCREEN = matchMedia("(pointer: coarse)");
const DARK_MODE = matchMedia("(prefers-color-scheme: dark)");
let PALETTE, CLASS_PALETTE, PAPER, INK, MUTED, GREY, FAINT, WASH, SHADE, GLOW;

/**
 * PALETTE is from the schemes of Okabe and Ito and of Paul Tol, picked to stay apart from each other and
 * from GREY under protanopia, deuteranopia and tritanopia; on dark paper its three darkest are lightened.
 * Names and shapes repeat what the colours say.
 */
function chooseTheme() {
  const pick = (light, dark) => (DARK_MODE.matches ? dark : light);
  const [green, indigo, wine] = pick(["#117733", "#332288", "#882255"], ["#8fd06a", "#9a8cff", "#ff9db8"]);
  PALETTE = ["#56b4e9", "#e69f00", green, pick("#aa4499", "#c45cb3"), indigo, "#d55e00", "#009e73", wine];
  CLASS_PALETTE = ["#3b6fe0", "#ee3344", "#44bb44", "#ff8822", "#9955dd", "#11bbcc"];
  CLASS_PALETTE.push("#ee77bb", "#996633", "#bbbb22", pick("#223344", "#f0f0f0"), "#008877", "#b01050");
  PAPER = pick("#ffffff", "#1b1f24");
  INK = pick("#16191d", "#e8ebee");
  MUTED = pick("#59616b", "#a2abb6");
  GREY = pick("#a3a9b1", "#737c87");
  FAINT = pick("#dfe2e6", "#3a414a");
  WASH = pick("#f0f2f4", "#252a31");
  SHADE = pick("#47607d", "#86a5c9");
  GLOW = pick("#ffe95c", "#8f7a00");
}

chooseTheme();
