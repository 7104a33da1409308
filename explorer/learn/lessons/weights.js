export function thread({left, right}, {x, y, allowed}, {main}) {
  const f = lineThrough(x[0], left, x.at(-1), right)
  const {errors, worst, at} = misses(x, y, f, allowed.map(each => 1 / each))
  const missed = range(x.length).filter(i => Math.abs(errors[i]) > allowed[i])
  main.curve([main.left, main.right], [f(main.left), f(main.right)], "candidate")
  main.points(missed.map(i => x[i]), missed.map(i => y[i]), "violation")
  const values = {count: missed.length, sample: `P${at}`, error: Math.abs(errors[at]), allowed: allowed[at]}
  return {score: worst, done: !missed.length, say: missed.length ? "missed" : "through", values}
}

export function relative({choice}, {x, y, heights, percent}, {main, second}) {
  const shares = y.map((own, i) => 100 * (own - heights[choice][i]) / own)
  const missed = range(x.length).filter(i => Math.abs(shares[i]) > percent)
  const [worst, done] = [Math.max(...shares.map(Math.abs)), !missed.length]
  main.curve(x, heights[choice], "fit")
  second.curve(x, shares, "fit", "", {thin: true})
  second.points(x, shares, "sample")
  for (const [view, all] of [[main, y], [second, shares]]) view.points(missed.map(i => x[i]), missed.map(i => all[i]), "violation")
  return {score: worst, done, say: ["even", "large", "small"][choice], values: {worst}}
}
