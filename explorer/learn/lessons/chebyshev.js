export function pins(state, {x, y, goal}, {main, second}) {
  const peak = at => 1 / (1 + 25 * at ** 2)
  const right = Object.values(state)
  const xs = [...right.map(at => -at), 0, ...right]
  const p = polynomialThrough(xs, xs.map(peak))
  const {errors, worst, at} = misses(x, y, p)
  const done = worst < goal
  const role = done ? "fit" : "candidate"
  main.curve(x, x.map(each => clamp(p(each), -9, 9)), role)
  main.points(xs, xs.map(peak), "structure")
  second.curve(x, errors.map(error => clamp(error, -9, 9)), role)
  second.points(xs, 0, "structure")
  const where = Math.abs(x[at])
  if (!done) second.points([-where, where], clamp(errors[at], second.bottom, second.top), "violation")
  return {
    score: worst, done, say: done ? "best" : "worst", values: {worst, where: number(where, 2)},
    at: Object.fromEntries(Object.entries(state).map(([name, own]) => [name, [own, peak(own)]])),
  }
}
