// `lines[a][b]` is the minimax line of the samples from a up to b: [left end, right end, error].
export function cut({cuts}, {size, lines, delta, par}, {main}) {
  const places = [0, ...sorted(cuts).map(pick => pick + 1), size]
  const segments = places.slice(1).map((stop, i) => [places[i], stop - 1, ...lines[places[i]][stop]])
  const isOver = error => error > delta + 1e-9
  main.walls(places.slice(1, -1).map(place => place - 0.5), "focus")
  for (const [left, right, from, to, error] of segments) {
    main.band([left, right], [from - error, to - error], [from + error, to + error], isOver(error) ? "violation" : "tube")
    if (left === right) main.points(left, from, "fit")
    else main.curve([left, right], [from, to], "fit")
    main.labels((left + right) / 2, main.top, number(error < 1e-9 ? 0 : error), isOver(error) ? "violation" : "sample", {side: "below"})
  }
  const worst = Math.max(...segments.map(segment => segment[4]))
  const say = isOver(worst) ? "over" : segments.length > par ? "many" : "best"
  return {score: worst, done: say === "best", say, values: {worst, count: segments.length}}
}
