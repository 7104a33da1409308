export function level(state, {x, y, par, goal, rounding}, {main, second}) {
  const chosen = Object.values(state).map(at => Math.round((at - x[0]) / (x[1] - x[0])))
  const [xs, ys] = [x, y].map(column => chosen.map(i => column[i]))
  // The polynomial through y − E·(+1, −1, …) at all points but the last, which then fixes E.
  const [onSamples, onSides] = [ys, xs.map((_, i) => (-1) ** i)].map(values => polynomialThrough(xs.slice(0, -1), values))
  const signed = (onSamples(xs.at(-1)) - ys.at(-1)) / (onSides(xs.at(-1)) + (-1) ** xs.length)
  const p = at => onSamples(at) - signed * onSides(at)
  const {errors, worst, at} = misses(x, y, p)
  const [E, done] = [Math.abs(signed), worst <= goal]
  const role = done ? "fit" : "candidate"
  const near = (value, {bottom, top}) => clamp(value, 4 * bottom - 3 * top, 4 * top - 3 * bottom)
  main.curve(x, x.map(each => near(p(each), main)), role)
  main.points(xs, ys, "witness")
  second.band([x[0], x.at(-1)], near(-E, second), near(E, second), "tube")
  second.curve(x, errors.map(error => near(error, second)), role)
  if (!done) second.points(x[at], clamp(errors[at], second.bottom, second.top), "violation")
  return {
    score: worst, done, say: worst <= rounding ? "exact" : done ? "best" : "worst",
    values: {E: E > rounding ? E : 0, worst, par},
    at: Object.fromEntries(Object.keys(state).map((name, i) => [name, [xs[i], errors[chosen[i]]]])),
  }
}
