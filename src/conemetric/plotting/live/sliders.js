// Shows the state that the controls pick. A state lists the pieces of its status and its panels.
const panels = data.heights.map((height) => canvas(400, height, stage.ariaLabel));
const makers = {
  slider: ({ name, names, start }, index) => {
    // The readouts may depend on the first control.
    const row = () => names[index && names.length > 1 ? inputs[0].get() : 0];
    return slider(name, 0, names[0].length - 1, 1, start, (i) => row()[i], draw);
  },
  choice: ({ name, names, start }) => choice(name, names[0], start, draw),
  switch: ({ name, start }) => {
    const box = checkbox(name, Boolean(start), draw);
    return { get: () => Number(box.checked) };
  },
};
const inputs = [];
data.controls.forEach((control, index) => inputs.push(makers[control.kind](control, index)));

function draw() {
  const state = inputs.reduce(
    (sum, input, i) => sum * data.controls[i].names[0].length + input.get(),
    0,
  );
  const [line, ...drawings] = data.settings[state].map((list) =>
    list.map((piece) => data.pieces[piece]).join(""),
  );
  panels.forEach((panel, i) => paint(panel, drawings[i]));
  for (const input of inputs) input.set?.(input.get());
  say(line);
}
draw();
