// Axes: where a value falls, and which values to label.

/** Round whole numbers from `low` to `high`, at most about `count` of them. */
export function evenTicks(low, high, count) {
  const rough = Math.max((high - low) / count, 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor >= rough);
  const ticks = [];
  for (let tick = Math.ceil(low / step) * step; tick <= high; tick += step) ticks.push(tick);
  return ticks;
}

/** An axis for values of 0 or more. `share` is 0 at its foot and 1 at its head. */
export function valueAxis(least, most) {
  // A first generation's mean can be a hundred times the optimum, which a linear axis would flatten.
  const logarithmic = most > 50 && most > 6 * least;
  const stretch = logarithmic ? Math.log1p : (value) => value;
  const span = Math.max(stretch(most) - stretch(least), 1);
  const [foot, head] = [stretch(least) - span * 0.1, stretch(least) + span * 1.1];
  const share = (value) => (stretch(value) - foot) / (head - foot);
  if (!logarithmic) return { logarithmic, share, ticks: evenTicks(Math.max(foot, 0), head, 6) };
  const factors = head - foot > 6 ? [1] : [1, 2, 5];
  const decades = Array.from({ length: Math.ceil(Math.log10(most)) + 1 }, (_, power) => 10 ** power);
  const ticks = [0, ...decades.flatMap((decade) => factors.map((factor) => decade * factor))];
  return { logarithmic, share, ticks: ticks.filter((tick) => share(tick) >= 0 && share(tick) <= 1) };
}
