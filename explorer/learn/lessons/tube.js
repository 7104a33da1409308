export function thread({start, first, second, end}, {x, y, delta}, {main}) {
  const [knotX, knotY] = [[x[0], first[0], second[0], x.at(-1)], [start, first[1], second[1], end]]
  const [path, signal] = [polyline(knotX, knotY), polyline(x, y)]
  // Both are straight between these places, so the gap between them peaks on one.
  const places = sorted([...x, ...knotX])
  const {errors, worst} = misses(places, places.map(signal), path)
  const out = places.filter((_, i) => Math.abs(errors[i]) > delta + 1e-9)
  main.curve(knotX, knotY, out.length ? "candidate" : "fit")
  main.segments([out, out.map(path)], [out, out.map(at => signal(at) + delta * Math.sign(path(at) - signal(at)))], "violation")
  return {score: worst, done: !out.length, say: out.length ? "out" : "in", values: {worst}}
}

// The x at which a ray from the tube's left end first meets a wall.
function reachOf(ray, {x, y, delta}) {
  const gaps = x.map((at, i) => ray(at) - y[i])
  const out = gaps.findIndex(gap => Math.abs(gap) > delta + 1e-9)
  if (out < 0) return x.at(-1)
  return lineThrough(gaps[out - 1], x[out - 1], gaps[out], x[out])(delta * Math.sign(gaps[out]))
}

export function aim({lamp, aim}, data, {main}) {
  const {x, y, delta, at, goal} = data
  const rayTo = (across, up) => lineThrough(x[0], lamp, across, up)
  const hit = ray => [reachOf(ray, data), ray(reachOf(ray, data))]
  // The light's outline turns only on rays that just pass, or just meet, a corner of a wall.
  const corners = x.slice(1).flatMap((across, i) => [-delta, delta].flatMap(side => [-1e-6, 1e-6].map(shy => rayTo(across, y[i + 1] + side + shy))))
  const outline = [[x[0], y[0] - delta], ...corners.sort((a, b) => a(x[1]) - b(x[1])).map(hit), [x[0], y[0] + delta]]
  main.polygon(outline.map(point => point[0]), outline.map(point => point[1]), "candidate")
  const [reach, height] = hit(rayTo(at, aim))
  main.curve([x[0], at], [lamp, aim], "muted", "", {thin: true})
  main.curve([x[0], reach], [lamp, height], "fit")
  main.points(reach, height, "violation")
  main.labels([x[0] + 0.3, at + 0.3], [lamp - 0.2, aim - 0.2], ["lamp", "aim"], "sample", {side: "right"})
  const done = reach >= goal
  return {score: reach, done, say: done ? "far" : height < polyline(x, y)(reach) ? "lower" : "upper", values: {reach}}
}

// The line from an earlier bar's bottom to the newest bar's top.
export function pivot({pivot: [picked]}, {x, y, delta, top}, {main}) {
  if (picked === undefined) return {score: 0, done: false, say: "none"}
  const [across, bottom] = [x[picked], y[picked] - delta]
  const edge = lineThrough(across, bottom, ...top)
  const missed = x.filter((at, i) => Math.abs(edge(at) - y[i]) > delta + 1e-9)
  const ends = [x[0], top[0] + 0.4]
  main.curve(ends, ends.map(edge), "candidate")
  main.points(across, bottom, "witness")
  main.errorBars(missed, missed.map(at => y[x.indexOf(at)]), delta, "violation")
  const slope = edge(1) - edge(0)
  const values = {slope, sum: `(${number(top[1])} − ${number(bottom)}) / ${top[0] - across}`, missed: `P${x.indexOf(missed[0])}`}
  return {score: slope, done: !missed.length, say: missed.length ? "under" : "clear", values}
}
