export function line({left, right}, {x, y, par, goal, witnesses}, {main}) {
  const f = lineThrough(x[0], left, x.at(-1), right)
  const {errors, worst, at} = misses(x, y, f)
  const done = worst < goal
  const touching = done ? witnesses : range(x.length).filter(i => Math.abs(errors[i]) >= 0.96 * worst)
  const ends = [main.left, main.right]
  main.band(ends, ends.map(end => f(end) - worst), ends.map(end => f(end) + worst), "tube")
  main.segments([x, y], [x, x.map(f)], "muted")
  main.curve(ends, ends.map(f), "candidate")
  const [xs, ys] = [touching.map(i => x[i]), touching.map(i => y[i])]
  main.segments([xs, ys], [xs, xs.map(f)], "violation")
  main.points(xs, ys, "violation")

  const isOnBothSides = touching.some(i => errors[i] * errors[at] < 0)
  const say = done ? "best" : isOnBothSides ? "both" : errors[at] > 0 ? "above" : "below"
  return {score: worst, done, say, values: {worst, par, sample: `P${at}`}}
}
