// `lines[n]` holds n equally wide minimax lines: [left x, right x, left y, right y, error].
export function count({segments}, {lines, enough}, {main, second}) {
  const [left, right, from, to] = range(4).map(column => lines[segments].map(line => line[column]))
  const counts = range(segments).map(i => i + 1)
  const errors = counts.map(n => lines[n][0][4])
  const worst = errors.at(-1)
  main.walls(left.slice(1), "focus")
  main.segments([left, from], [right, to], "fit")
  second.boxes([counts.map(n => n - 0.35), 0], [counts.map(n => n + 0.35), errors], "structure", "", {style: "solid"})
  const named = counts.filter(n => n === segments || Number.isInteger(Math.log2(n)) && (n < 8 || n < segments - 1))
  second.labels(named, named.map(n => errors[n - 1]), named.map(n => number(errors[n - 1])), "sample", {side: "above"})
  const say = segments < enough ? "few" : segments > enough ? "many" : "enough"
  return {score: worst, done: say === "enough", say, values: {worst, smaller: errors[0] / worst}}
}
