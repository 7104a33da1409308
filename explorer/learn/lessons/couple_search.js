export function slide({E}, {x, y, w, par}, {main}) {
  const f = lineThrough(x[0], y[0] - E / w[0], x.at(-1), y.at(-1) - E / w.at(-1))
  const missed = x.filter(i => w[i] * Math.abs(y[i] - f(i)) > E + 1e-9)
  const left = missed.filter(i => y[i] > f(i))
  const done = !missed.length && E < par + 1e-9
  main.errorBars(x, y, w.map(weight => E / weight))
  main.line(0, f(0), f(1) - f(0), "candidate")
  main.points(missed, missed.map(i => y[i]), "violation")
  const say = done ? "least" : left.length ? "left" : missed.length ? "above" : "loose"
  return {score: missed.length, done, say, values: {E, missed: missed.map(i => `P${i}`).join(", ")}}
}
