// Runs the experiment's procedure and analysis with no page, on simulated observers. Each has an
// ellipse in u′v′, a share of `slips`, and `tired`, the share guessed at each trial. The observers'
// psychometric function is not the one that the experiment assumes. staircase.js must come first.
function simulate({ ellipse: [a, b, degrees], slips, tired, runs }) {
  return Array.from({ length: runs }, () => {
    const trials = [];
    for (const axis of schedule()) {
      const level = nextLevel(along(trials, axis), data.axes[axis].reach[0]);
      const angle = angleFrom(degrees, data.axes[axis]);
      const size = level * Math.hypot(Math.cos(angle) / a, Math.sin(angle) / b);
      const looks = (1 - slips) * (1 - tired[trials.length]);
      const sees = Math.random() < looks / (1 + 0.5 * size ** -4);
      trials.push({ axis, level, right: sees || Math.random() < 0.25 });
    }
    return analyze(trials);
  });
}
