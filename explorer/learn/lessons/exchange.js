// Draws a triplet with its line and strip, and measures that line on all the samples.
function drawTriplet(triplet, {x, y, table}, main) {
  const [value, slope, floor] = table[sorted(triplet)]
  const f = x => value + slope * x
  const ends = [main.left, main.right]
  const mark = (indices, role) => {
    const [xs, ys] = [x, y].map(all => indices.map(i => all[i]))
    main.segments([xs, ys], [xs, xs.map(f)], role)
    main.points(xs, ys, role)
  }
  main.band(ends, ends.map(end => f(end) - floor), ends.map(end => f(end) + floor), "tube")
  main.line(0, value, slope, "candidate")
  mark(sorted(triplet), "witness")
  return {floor, mark, ...misses(x, y, f)}
}

export function swap({choice}, data, {main}) {
  const {first, newcomer, table} = data
  const before = table[first][2]
  const triplet = first.map((own, i) => i === choice ? newcomer : own)
  const {floor, mark} = drawTriplet(triplet, data, main)
  if (choice === null) mark([newcomer], "violation")
  const done = floor > before
  return {score: floor, done, say: choice === null ? "start" : done ? "higher" : "lower", values: {floor, before}}
}

export function rounds({picked}, data, {main, second}) {
  const {x, y} = data
  if (picked.length < 3) {
    main.points(picked.map(i => x[i]), picked.map(i => y[i]), "witness")
    return {score: 0, say: "few"}
  }
  const {floor, mark, worst, at} = drawTriplet(picked.slice(0, 3), data, main)
  const done = picked.length === 3 && worst < floor + 1e-9
  const waiting = picked.slice(3)
  if (worst > floor + 1e-9) mark([at], "violation")
  main.labels(waiting.map(i => x[i]), waiting.map(i => y[i]), waiting.map(() => "comes in"))
  second.spans(floor, worst, "structure")
  second.points(floor, 0, "witness")
  if (!done) second.points(Math.min(worst, second.right), 0, "violation")
  second.labels(floor, 0, `floor ${number(floor)}`, "sample", {side: "left"})
  second.labels(Math.min(worst, second.right), 0, `ceiling ${number(worst)}`, "sample", {side: "right"})
  return {score: floor, done, say: done ? "met" : waiting.length ? "many" : "open", values: {floor, ceiling: worst, sample: `P${at}`}}
}
