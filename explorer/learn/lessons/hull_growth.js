export function band({picked, slope}, {x, y, corners}, {main}) {
  const at = indices => [indices.map(i => x[i]), indices.map(i => y[i])]
  const heights = x.map((own, i) => y[i] - slope * own)
  for (const height of [Math.min(...heights), Math.max(...heights)]) {
    main.line(0, height, slope, "tube")
    main.points(...at(range(x.length).filter(i => Math.abs(heights[i] - height) < 1e-9)), "candidate")
  }
  const inner = picked.filter(i => !corners.includes(i))
  const found = corners.filter(i => picked.includes(i))
  const left = corners.length - found.length
  const done = !left && !inner.length
  // An edge appears when both its ends are found, whichever way round the reader goes.
  const joined = corners.map((own, i) => [own, corners.at(i - 1)]).filter(ends => ends.every(end => found.includes(end)))
  main.segments(at(joined.map(ends => ends[0])), at(joined.map(ends => ends[1])), "structure")
  main.points(...at(found), "structure")
  main.points(...at(inner), "violation")
  const say = done ? "all" : inner.length ? "inner" : found.length ? "more" : "start"
  return {score: left + inner.length, done, say, values: {left, count: found.length, sample: `P${inner.at(-1)}`}}
}
