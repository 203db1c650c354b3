// MacAdam's ellipses under each of the settings that the library has worked out.
const map = diagram("MacAdam's ellipses, observed and predicted.");
const boxes = data.switches.map((name) => checkbox(name, true, draw));

function draw() {
  const state = data.states[boxes.map((box) => Number(box.checked)).join("")];
  const [observed, predicted] = [pen(data.colors[0], 0, 0.9), pen(data.colors[1], 6, 0.9)];
  map.layer.replaceChildren();
  data.centers.forEach((center, i) => {
    map.ellipse(map.layer, center, data.observed[i], 10, observed);
    if (state.axes) map.ellipse(map.layer, center, state.axes[i], 10, predicted);
    if (!state.blind) return;
    const ends = [-0.05, 0.05].map((t) => center.map((value, j) => value + t * state.blind[i][j]));
    add(map.layer, "path", { d: path(ends.map(map.at)), ...predicted });
  });
  if (state.axes) status.textContent = `STRESS = ${state.stress}`;
  else if (state.blind) status.textContent = "No ellipses: one population is blind along the red lines.";
  else status.textContent = "No population is on, so no step can be seen.";
}
draw();
