// The samples lie at x = 0, 1, …, so a sample's index is its x.
export function hop({picked}, {y, nodes, delta, par}, {main}) {
  // Of two nodes on one bar, the later pick counts.
  const knots = [...new Map(picked.map(pick => nodes[pick]))].sort((a, b) => a[0] - b[0])
  const columns = points => [0, 1].map(axis => points.map(point => point[axis]))
  const errorsOf = (from, to) => range(to[0] - from[0] + 1).map(i => [from[0] + i, Math.abs(y[from[0] + i] - lineThrough(...from, ...to)(from[0] + i))])
  const tooFar = errors => errors.filter(([, error]) => error > delta).map(([at]) => at)
  const errors = knots.slice(1).flatMap((to, i) => errorsOf(knots[i], to))
  const [missed, last] = [tooFar(errors), knots.at(-1)]
  main.curve(...columns(knots), "fit")
  main.points(...columns(knots), "fit")
  main.errorBars(missed, missed.map(at => y[at]), delta, "violation")
  main.points(...columns(nodes.filter(node => last ? node[0] > last[0] && !tooFar(errorsOf(last, node)).length : !node[0])), "structure")
  const count = knots.length - 1
  const say = knots[0]?.[0] !== 0 ? "start" : missed.length ? "missed" : last[0] < y.length - 1 ? "on" : count > par ? "many" : "best"
  const score = Math.max(0, ...errors.map(([, error]) => error), ...knots.map(([at, level]) => Math.abs(y[at] - level)))
  return {score, done: say === "best", say, values: {count, at: missed[0] ?? last?.[0] ?? 0}}
}
