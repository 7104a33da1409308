export function table(state, {x, y, knots, par}, {main}) {
  const heights = knots.map((_, i) => state[`knot${i}`])
  const f = polyline(knots, heights)
  const {errors, worst, at} = misses(x, y, f)
  main.segments([x, y], [x, x.map(f)], "muted")
  main.curve(knots, heights, "fit")
  main.segments([x[at], y[at]], [x[at], f(x[at])], "violation")
  main.points(x[at], y[at], "violation")
  const done = worst <= par + 1e-9
  const say = done ? "best" : errors[at] > 0 ? "above" : "below"
  return {score: worst, done, say, values: {worst, heights: heights.join(", "), sample: `P${at}`}}
}
