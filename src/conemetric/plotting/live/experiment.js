// Runs the experiment of ring.js and staircase.js, and shows and saves its result.
const ARROWS = { ArrowRight: "→", ArrowUp: "↑", ArrowLeft: "←", ArrowDown: "↓" };
const NAMES = ["right", "up", "left", "down"];
const field = add(stage, "canvas", { tabindex: 0, role: "application" });
field.ariaLabel = "A field of dots. Press the arrow key that points to the gap in the colored ring.";
const stairs = canvas(400, data.stairs.height, "Your six staircases: the step on each trial.");
const plot = canvas(400, data.plots[0][1].height, "Threshold ellipses around gray.");

const row = () => add(controls, "div", { class: "live-row" });
const [pad, actions, legend] = [row(), row(), row()];
for (const side of [2, 1, 3, 0]) {
  button(Object.values(ARROWS)[side], () => answer(side), pad).ariaLabel = NAMES[side];
}
pad.classList.add("live-pad");
const starter = button("Start", start, actions);
const savers = [
  button("Save my ellipse", () => save("ellipse", ellipseTable()), actions),
  button("Save every trial", () => save("trials", trialTable()), actions),
];
const stopper = button("Stop and discard", stop, actions);
const boxes = data.others.map((one) => checkbox(one.label, one.shown, drawEllipses, one.key));
legend.append(...boxes.map((box) => box.parentNode));
// Some notebooks forbid downloads.
const copy = add(controls, "details");
add(copy, "summary", {}, "The ellipse's file, to copy");
const text = add(copy, "textarea", { readonly: "", rows: 3, "aria-label": "The ellipse's file" });

// The code tells a class's files apart, and says nothing about the reader.
const reader = `reader-${(0x1000000 + pick(0x1000000)).toString(16).slice(1)}`;
let [order, trials, shown, timer, result] = [null, [], null, null, null];
// A second file of one name would be renamed by the browser, and missed by reader-*-ellipse.csv.
let runs = 0;
const along = (axis) => trials.filter((trial) => trial.axis === axis);

function arrange() {
  const visible = (on, ...nodes) => nodes.forEach((n) => (n.style.display = on ? "" : "none"));
  root.classList.toggle("live-running", Boolean(order));
  visible(order, pad, stopper);
  visible(!order, starter, plot, legend);
  visible(!result, field);
  visible(result, stairs, savers[1]);
  visible(result?.ellipse, copy, savers[0]);
  starter.textContent = result ? "Start again" : "Start";
  if (!order) drawEllipses();
}

function stop() {
  clearTimeout(timer);
  [order, trials, shown, result] = [null, [], null, null];
  arrange();
  paintDots(field, lightAt(data.sample, data.axes.at(-1).degrees), 0);
  say("In this sample the gap is on the right.");
}

function start() {
  [order, trials, result] = [schedule(), [], null];
  arrange();
  field.focus({ preventScroll: true });
  field.scrollIntoView({ block: "center" });
  pause();
}

// Gray dots part one trial from the next. An answer to them is ignored.
function pause() {
  shown = null;
  paintDots(field, null);
  timer = setTimeout(present, rule.pause);
}

function present() {
  const axis = order[trials.length];
  const { degrees, reach } = data.axes[axis];
  const level = nextLevel(along(axis), reach[0]);
  // Either side of gray serves, as far as the screen can show it.
  const direction = (degrees + (level <= reach[1] ? 180 * pick(2) : 0)) % 360;
  shown = { axis, level, direction, gap: pick(4) };
  paintDots(field, lightAt(level, direction), shown.gap);
  say(`Trial ${trials.length + 1} of ${order.length}. Where is the gap?`);
}

function answer(side) {
  if (!shown) return;
  trials.push({ ...shown, side, right: side === shown.gap });
  if (trials.length < order.length) pause();
  else finish();
}

function finish() {
  runs += 1;
  const thresholds = data.axes.map((_, axis) => fitThreshold(along(axis)));
  const seen = thresholds.map((threshold, axis) => threshold <= data.axes[axis].reach[0]);
  const unseen = seen.filter((one) => !one).length;
  // An ellipse has three numbers, so it needs three thresholds.
  const ellipse = seen.length - unseen >= 3 ? fitEllipse(trials, thresholds) : null;
  [order, shown, result] = [null, null, { thresholds, seen, unseen, ellipse }];
  const lines = data.axes.map((one, axis) => {
    const points = along(axis).map(({ level }, i) => place(data.stairs, [i + 1, Math.log10(level)]));
    return `<path d='${path(points)}' ${one.pen}/>`;
  });
  paint(stairs, data.stairs.under + lines.join("") + data.stairs.over);
  arrange();
  if (!ellipse) return say("No ellipse: in most directions the answers never rose clear of guessing.");
  text.value = ellipseTable();
  const [a, b] = ellipse.map((length) => (1000 * length).toFixed(1));
  const caveat = `In ${unseen} of the directions the screen's range ran out, so the long axis is uncertain. `;
  say(
    `Your semi-axes are ${a} and ${b} thousandths, at ${ellipse[2].toFixed(0)}°. ` +
      `${unseen ? caveat : ""}This is no diagnosis: the screen is not calibrated.`,
  );
}

function drawEllipses() {
  const drawn = data.others
    .filter((_, i) => boxes[i].checked)
    .flatMap((one) => one.ellipses.map((axes) => [axes, one.pen]));
  if (result?.ellipse) drawn.push([result.ellipse, data.own]);
  const longest = 1000 * Math.max(...drawn.map(([axes]) => axes[0]));
  const [, frame] = data.plots.find(([limit]) => limit >= longest) ?? data.plots.at(-1);
  const marks = drawn.map(([axes, style]) => ellipse(frame, [0, 0], axes, 1000, style));
  result?.thresholds.forEach((threshold, axis) => {
    const angle = (data.axes[axis].degrees * Math.PI) / 180;
    for (const length of result.seen[axis] ? [1000 * threshold, -1000 * threshold] : []) {
      const [x, y] = place(frame, [length * Math.cos(angle), length * Math.sin(angle)]);
      marks.push(`<circle cx='${x}' cy='${y}' r='3.5' stroke='#fff'/>`);
    }
  });
  paint(plot, frame.under + marks.join("") + frame.over);
}

const table = (rows) => rows.map((cells) => `${cells.join(",")}\n`).join("");
function ellipseTable() {
  const [a, b, degrees] = result.ellipse;
  const luminance = (100 * data.luminances.reduce((sum, Y) => sum + Y)) / data.luminances.length;
  const center = [...data.gray.map((value) => value.toFixed(5)), luminance.toFixed(1)];
  return table([
    ["observer,u',v',luminance,semi_major,semi_minor,theta_deg,trials,directions_unseen"],
    [reader, ...center, a.toFixed(5), b.toFixed(5), degrees.toFixed(1), trials.length, result.unseen],
  ]);
}
const trialTable = () =>
  table([
    ["observer,trial,direction_deg,step_uv,gap,answer"],
    ...trials.map(({ direction, level, gap, side }, i) =>
      [reader, i + 1, direction.toFixed(1), level.toFixed(5), NAMES[gap], NAMES[side]],
    ),
  ]);

function save(kind, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "text/csv" }));
  const download = `${reader}-${runs}-${kind}.csv`;
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

field.addEventListener("click", ({ offsetX, offsetY }) => {
  const [x, y] = [offsetX - field.clientWidth / 2, offsetY - field.clientHeight / 2];
  answer(best([0, 1, 2, 3], (side) => x * SIDES[side][0] + y * SIDES[side][1]));
});
// The book turns its pages on the arrow keys. One stray press, even after the last trial or with
// the focus elsewhere, would throw the run away.
addEventListener(
  "keydown",
  (event) => {
    const side = Object.keys(ARROWS).indexOf(event.key);
    const { top, bottom } = root.getBoundingClientRect();
    const ours = root.contains(event.target) || event.target.contains?.(root);
    if (side < 0 || !ours || !(order || result) || bottom <= 0 || top >= innerHeight) return;
    event.stopPropagation();
    if (!order) return;
    event.preventDefault();
    if (!event.repeat) answer(side);
  },
  true,
);
stop();
