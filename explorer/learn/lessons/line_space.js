export function point({point: [a, b]}, {x, y, delta}, {main}) {
  const {errors, worst} = misses(x, y, x => a * x + b)
  const missed = range(x.length).filter(i => Math.abs(errors[i]) > delta + 1e-9)
  main.line(0, b, a, "candidate")
  main.points(missed.map(i => x[i]), missed.map(i => y[i]), "violation")
  return {score: worst, done: !missed.length, say: missed.length ? "missed" : "through", values: {a, b, count: missed.length}}
}

// The part of a polygon where `room`, a linear function of a corner, is not negative.
function clipped(corners, room) {
  return corners.flatMap((to, i) => {
    const from = corners.at(i - 1)
    const share = room(from) / (room(from) - room(to))
    const crossing = room(from) < 0 !== room(to) < 0 ? [from.map((own, axis) => own + share * (to[axis] - own))] : []
    return room(to) < 0 ? crossing : [...crossing, to]
  })
}

export function shrink({reach}, {x, y, par}, {main, second}) {
  const slopes = [second.left, second.right]
  let corners = [[-50, -50], [50, -50], [50, 50], [-50, 50]]
  main.errorBars(x, y, reach)
  x.forEach((own, i) => {
    second.band(slopes, ...[-1, 1].map(side => slopes.map(a => y[i] + side * reach - a * own)), "tube")
    for (const side of [-1, 1]) corners = clipped(corners, ([a, b]) => reach + 1e-9 + side * (y[i] - a * own - b))
  })
  const loop = [0, 1].map(axis => [...corners, ...corners.slice(0, 1)].map(corner => corner[axis]))
  second.polygon(...loop, "structure")
  second.curve(...loop, "structure")
  const done = Math.abs(reach - par) < 1e-9
  if (done) second.points(...corners[0], "fit")
  for (const [a, b] of done ? corners.slice(0, 1) : corners) main.line(0, b, a, done ? "fit" : "structure", "", {thin: !done})
  const area = Math.abs(sum(corners.map(([a, b], i) => a * corners.at(i - 1)[1] - b * corners.at(i - 1)[0]))) / 2
  return {score: Number(area.toFixed(6)), done, say: done ? "point" : corners.length ? "room" : "none", values: {reach}}
}
