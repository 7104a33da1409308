export function close({knot}, {x, y, at, ends, par, goal}, {main}) {
  const [xs, ys] = [[x[0], at, x.at(-1)], [ends[0], knot, ends[1]]]
  const f = polyline(xs, ys)
  const {errors, worst, at: sample} = misses(x, y, f)
  const [left, right] = [errors.slice(0, at + 1), errors.slice(at)].map(own => Math.max(...own.map(Math.abs)))
  main.segments([x, y], [x, x.map(f)], "muted")
  main.curve(xs, ys, "fit")
  main.segments([x[sample], y[sample]], [x[sample], f(x[sample])], "violation")
  main.points(x[sample], y[sample], "violation")
  main.labels([at / 2, 1.5 * at], main.top, [left, right].map(error => `error ${number(error, 2)}`), "fit", {side: "below"})
  const done = worst < goal
  return {score: worst, done, say: done ? "best" : "worst", values: {worst, par, knot, sample: `P${sample}`}}
}
