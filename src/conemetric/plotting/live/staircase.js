// The experiment's procedure and analysis. A trial is { axis, level, right }: the number of a
// direction, the ring's distance from gray in u′v′, and whether the answer was right.
const { rule } = data;
const pick = (count) => Math.floor(Math.random() * count);

// Each round shows every direction once, in a new order.
function schedule() {
  const order = [];
  for (let round = 0; round < rule.rounds; round++) {
    const left = data.axes.map((_, axis) => axis);
    while (left.length) order.push(...left.splice(pick(left.length), 1));
  }
  return order;
}

// A step up is three steps down, which balance where three answers in four are right.
function nextLevel(trials, ceiling) {
  if (!trials.length) return ceiling;
  const reversals = trials.filter((trial, i) => i && trial.right !== trials[i - 1].right).length;
  const down = Math.max(1 / (1 + reversals), rule.leastStep);
  const { level, right } = trials.at(-1);
  const next = level * 2 ** (right ? -down : Math.min(3 * down, 1));
  return Math.min(Math.max(next, rule.floor), ceiling);
}

// A Weibull function that rises from guessing, passes 75% at the threshold, and allows for slips.
function logLikelihood(trials, thresholdOf) {
  const range = 0.75 - rule.slips;
  return trials.reduce((sum, { axis, level, right }) => {
    const missed = (1 - 0.5 / range) ** ((level / thresholdOf(axis)) ** rule.slope);
    const p = 0.25 + range * (1 - missed);
    return sum + Math.log(right ? p : 1 - p);
  }, 0);
}

const best = (candidates, merit) =>
  candidates.map((one) => [merit(one), one]).reduce((a, b) => (b[0] > a[0] ? b : a))[1];
const bounded = (length) => Math.min(Math.max(length, rule.floor), rule.longest);

// The likeliest threshold of one direction, in steps of 2%.
function fitThreshold(trials) {
  const count = Math.ceil(Math.log(rule.longest / rule.floor) / 0.02);
  const lengths = Array.from({ length: count }, (_, i) => rule.floor * Math.exp(0.02 * i));
  return best(lengths, (length) => logLikelihood(trials, () => length));
}

// The likeliest ellipse for all the trials. Unlike a curve through six thresholds, it makes the
// right use of a direction in which the ring was never seen.
function fitEllipse(trials, thresholds) {
  const merit = ([a, b, degrees]) =>
    logLikelihood(trials, (axis) => {
      const angle = ((data.axes[axis].degrees - degrees) * Math.PI) / 180;
      return 1 / Math.hypot(Math.cos(angle) / a, Math.sin(angle) / b);
    });
  function climb(here) {
    for (let step = 0.4; step > 0.002; ) {
      const [a, b, degrees] = here;
      const moves = [step, -step].flatMap((s) => [
        [bounded(a * Math.exp(s)), b, degrees],
        [a, bounded(b * Math.exp(s)), degrees],
        [a, b, degrees + 20 * s],
      ]);
      const next = best(moves, merit);
      if (merit(next) > merit(here) + 1e-6) here = next;
      else step /= 2;
    }
    return here;
  }
  const [long, short] = [Math.max(...thresholds), Math.min(...thresholds)];
  const [a, b, degrees] = best(data.axes.map((axis) => climb([long, short, axis.degrees])), merit);
  return [Math.max(a, b), Math.min(a, b), (((degrees + (a < b ? 90 : 0)) % 180) + 180) % 180];
}
