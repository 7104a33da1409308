export function level({left, right}, {x, y, w, par, goal}, {main, second}) {
  const f = lineThrough(x[0], left, x[2], right)
  const {errors, worst, at} = misses(x, y, f, w)
  const weighted = errors.map((error, i) => error * w[i])
  main.segments([x, y], [x, x.map(f)], "muted")
  main.line(x[0], left, f(1) - f(0), "candidate")
  second.levels(0, "muted")
  const shown = weighted.map(each => clamp(each, second.bottom, second.top))
  second.boxes([x.map(each => each - 0.15), 0], [x.map(each => each + 0.15), shown], "structure", "", {style: "solid"})
  second.labels(x.map(each => each + 0.15), shown.map(each => each / 2), weighted.map(each => number(Math.round(100 * each) / 100)), "sample", {side: "right"})
  const done = worst < goal
  return {score: worst, done, say: done ? "best" : "worst", values: {worst, par, sample: `P${x[at]}`}}
}

// `lines` holds each triplet's line, as its heights at channels 0 and 1, and its E.
export function hunt({three}, {x, y, w, lines}, {main}) {
  main.points(three, three.map(i => y[i]), "witness")
  if (three.length < 3) return {score: -1, done: false, say: "more"}
  const [first, next, E] = lines[sorted(three)]
  const f = lineThrough(0, first, 1, next)
  const missed = x.filter(i => w[i] * Math.abs(y[i] - f(i)) > E + 1e-9)
  const done = !missed.length
  main.errorBars(x, y, w.map(weight => E / weight))
  main.line(0, first, next - first, done ? "fit" : "candidate")
  main.points(missed, missed.map(i => y[i]), "violation")
  const names = list => list.map(i => `P${i}`).join(", ")
  return {score: missed.length, done, say: done ? "passes" : "misses", values: {E, three: names(sorted(three)), missed: names(missed)}}
}
