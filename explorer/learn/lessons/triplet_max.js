export function hardest({picked}, {x, y, table, par}, {main}) {
  const at = indices => [indices.map(i => x[i]), indices.map(i => y[i])]
  main.points(...at(picked), "witness")
  if (picked.length !== 3) return {score: 0, say: picked.length < 3 ? "few" : "many"}
  const [value, slope, floor] = table[sorted(picked)]
  const f = x => value + slope * x
  const ends = [main.left, main.right]
  const outside = range(x.length).filter(i => Math.abs(y[i] - f(x[i])) > floor + 1e-9)
  const [xs, ys] = at(sorted(picked))
  main.band(ends, ends.map(end => f(end) - floor), ends.map(end => f(end) + floor), "tube")
  main.line(0, value, slope, "candidate")
  main.segments([xs, ys], [xs, xs.map(f)], "witness")
  main.points(...at(outside), "violation")
  const done = floor > par - 1e-9
  return {score: floor, done, say: done ? "best" : "floor", values: {floor, names: sorted(picked).map(i => `P${i}`).join(", ")}}
}
