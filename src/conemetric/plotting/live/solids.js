// Wire meshes and ellipsoids in a box, seen from a direction that the reader chooses.
const svg = canvas(400, 400, "A view in three dimensions. The arrow keys turn it.");
const degrees = (value) => `${signed(value, 0)}°`;
// At first the low corner is at the back, which puts each label on the outline of the box.
const turn = slider("Turn", -180, 180, 1, 25, degrees, draw);
const tilt = slider("Tilt", -90, 90, 1, 15, degrees, draw);
const series = data.series.map((one, index) => {
  const style = pen(one.color, index, one.lines ? 0.6 : 0.9);
  return { ...one, style, box: checkbox(one.label, true, draw, { ...style, "stroke-width": 1.6 }) };
});
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const middle = data.low.map((low, i) => (low + data.high[i]) / 2);
// Each side of the box is drawn 208 units long, so that its diagonal fits at any angle.
const scaled = (axis) => axis.map((value, i) => (208 * value) / (data.high[i] - data.low[i]));
const corner = (bits) => [0, 1, 2].map((i) => ((bits >> i) & 1 ? data.high : data.low)[i]);

function draw() {
  const [a, e] = [turn.get(), tilt.get()].map((angle) => (angle * Math.PI) / 180);
  const right = scaled([-Math.sin(a), Math.cos(a), 0]);
  const down = scaled([Math.sin(e) * Math.cos(a), Math.sin(e) * Math.sin(a), -Math.cos(e)]);
  const at = (point) =>
    [right, down].map((axis) => 200 + dot(axis, point) - dot(axis, middle));
  svg.replaceChildren();
  for (let bits = 0; bits < 8; bits++) {
    for (const bit of [1, 2, 4].filter((b) => !(bits & b))) {
      const edge = path([corner(bits), corner(bits | bit)].map(at));
      add(svg, "path", { d: edge, ...pen(bits ? "#ccc" : "#222", 0, 0.8) });
    }
  }
  for (const one of series.filter(({ box }) => box.checked)) {
    const lines = one.lines ?? [];
    if (lines.length) add(svg, "path", { d: lines.map((l) => path(l.map(at))).join(""), ...one.style });
    // An ellipsoid's outline is the ellipse of its covariance's block in the plane of the page.
    one.covariances?.forEach((covariance, i) => {
      const entry = (u, v) => dot(u, covariance.map((row) => dot(row, v)));
      const [xx, xy, yy] = [entry(right, right), entry(right, down), entry(down, down)];
      const [mean, gap] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)];
      const angle = (90 / Math.PI) * Math.atan2(2 * xy, xx - yy);
      const transform = `translate(${at(data.centers[i])}) rotate(${angle})`;
      add(svg, "ellipse", { rx: Math.sqrt(mean + gap), ry: Math.sqrt(mean - gap), transform, ...one.style });
    });
  }
  for (const center of data.centers ?? []) {
    const [cx, cy] = at(center);
    add(svg, "circle", { cx, cy, r: 3, fill: `color(srgb ${center.join(" ")})` });
  }
  const halo = { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke", "font-size": 11 };
  data.labels.forEach((label, i) => {
    const [x, y] = at(corner(1 << i));
    const text = `${label} = ${Number(data.high[i].toPrecision(2))}`.replace("-", "−");
    write(svg, Math.min(Math.max(x, 48), 352), y + (y > 200 ? 14 : -6), text, halo);
  });
  status.textContent = `Turned ${degrees(turn.get())}, tilted ${degrees(tilt.get())}`;
}

function turnBy(dx, dy) {
  turn.set(((turn.get() - dx + 540) % 360) - 180);
  tilt.set(tilt.get() + dy);
  draw();
}
let last;
steer(
  svg,
  (x, y, event) => {
    if (event.type === "pointermove" && event.buttons && last) turnBy(x - last[0], y - last[1]);
    last = [x, y];
  },
  (dx, dy) => turnBy(5 * dx, -5 * dy),
);
draw();
