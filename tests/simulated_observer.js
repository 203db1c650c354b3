// Plays the ring experiment as an observer with a known ellipse in u′v′. It knows only the pixels
// and the status line. Its psychometric function is not the one that the experiment assumes.
// After the trial `lasts` it only guesses.
async ({ a, b, degrees, slips, seed, lasts = Infinity }) => {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const field = document.querySelector("[data-kind=experiment] canvas");
  const status = document.querySelector("[data-kind=experiment] .live-status");
  // IEC 61966-2-1
  const linear = Array.from({ length: 256 }, (_, code) => code / 255).map((v) =>
    v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4,
  );
  const toXYZ = [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]];
  const places = { ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowLeft: [-1, 0], ArrowDown: [0, 1] };

  // The mean chromaticity and luminance of the lit pixels in a small square.
  function look(x, y) {
    const half = field.width / 2;
    const box = [half * (0.88 + x), half * (0.88 + y), half * 0.24, half * 0.24].map(Math.round);
    const pixels = field.getContext("2d").getImageData(...box).data;
    const [sum, lit] = [[0, 0, 0], []];
    for (let at = 0; at < pixels.length; at += 4) {
      for (const i of [0, 1, 2]) sum[i] += linear[pixels[at + i]];
      if (pixels[at + 1] > 60) lit.push(at);
    }
    const [X, Y, Z] = toXYZ.map((row) => row.reduce((s, entry, i) => s + entry * sum[i], 0));
    return [(4 * X) / (X + 15 * Y + 3 * Z), (9 * Y) / (X + 15 * Y + 3 * Z), Y / lit.length];
  }

  const seen = [];
  for (let trial = 1; /^Trial|^In this/.test(status.textContent); ) {
    await new Promise((resolve) => setTimeout(resolve));
    if (!status.textContent.startsWith(`Trial ${trial} of`)) continue;
    const gray = look(0, 0);
    const sides = Object.entries(places).map(([key, [x, y]]) => {
      const [u, v, Y] = look(0.54 * x, 0.54 * y);
      return { key, Y, du: u - gray[0], dv: v - gray[1] };
    });
    sides.sort((p, q) => Math.hypot(p.du, p.dv) - Math.hypot(q.du, q.dv));
    const [gap, , { du, dv, Y }] = sides;
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
    const size = Math.hypot((du * cos + dv * sin) / a, (dv * cos - du * sin) / b);
    // Seen two times in three at size 1, which with guessing makes 75% right.
    const sees = random() < 1 / (1 + 0.5 * size ** -4) && random() >= slips && trial <= lasts;
    const key = sees ? gap.key : Object.keys(places)[Math.floor(4 * random())];
    seen.push({ du, dv, gap: gap.key, ringY: Y, gapY: gap.Y });
    field.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
    trial++;
  }
  return seen;
}
