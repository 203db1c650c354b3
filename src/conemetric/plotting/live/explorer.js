// Each model's ellipse at the grid point nearest the pointer. Semi-axes come in thousandths.
const map = diagram("Chromaticity diagram. The arrow keys move the point.");
const closeUp = canvas(400, 400, "The models' ellipses at the point, enlarged.");
const pixels = data.centers.map(map.at);
const nearest = (x, y) => {
  const distances = pixels.map(([px, py]) => Math.hypot(px - x, py - y));
  return distances.indexOf(Math.min(...distances));
};
const spacing = pixels[1][0] - pixels[0][0];
let point = nearest(...map.at([0.27, 0.45]));

const level = slider(
  "Luminance", 0, data.luminances.length - 1, 1, data.luminances.indexOf(48),
  (index) => `${data.luminances[index]} cd/m²`, draw,
);
add(controls, "div", { style: "flex-basis: 100%" });
const models = data.models.map((model, index) => {
  const style = pen(model.color, index, 1.8);
  return { ...model, style, box: checkbox(model.label, model.shown, draw, style) };
});

function draw() {
  const center = data.centers[point];
  const shown = models.filter((model) => model.box.checked);
  const axesOf = (model) => model.axes[level.get()][point];
  const longest = Math.max(1, ...shown.map((model) => axesOf(model)[0]));
  const limit = [2, 4, 8, 20, 40, 80, 200].find((size) => size >= longest) ?? Math.ceil(longest);
  map.layer.replaceChildren();
  closeUp.replaceChildren();
  const ticks = [-1, -0.5, 0, 0.5, 1].map((fraction) => fraction * limit);
  const near = plane(closeUp, -limit, limit, ticks, "step in x (× 0.001)", "step in y (× 0.001)");
  for (const model of shown) {
    map.ellipse(map.layer, center, axesOf(model), 10 / 1000, { ...model.style, "stroke-width": 1 });
    near.ellipse(closeUp, [0, 0], axesOf(model), 1, model.style);
  }
  add(map.layer, "circle", { cx: pixels[point][0], cy: pixels[point][1], r: 2.5, fill: "#222" });
  const [x, y] = center.map((value) => value.toFixed(2));
  status.textContent = `x = ${x}, y = ${y}, Y = ${data.luminances[level.get()]} cd/m²`;
}

function moveTo(x, y) {
  const next = nearest(x, y);
  if (next === point) return;
  point = next;
  draw();
}
steer(map.svg, moveTo, (dx, dy) =>
  moveTo(pixels[point][0] + dx * spacing, pixels[point][1] - dy * spacing),
);
draw();
