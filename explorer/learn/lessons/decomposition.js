// `fits` has two segments for each place: [first x, last x, first y, last y, error].
export function probe({tries}, {places, fits, par}, {main, second}) {
  if (!tries.length) return {score: -1, done: false, say: "start"}
  const errorsAt = i => fits[i].map(segment => segment[4] < 1e-9 ? 0 : segment[4])
  const latest = tries.at(-1)
  const [left, right] = errorsAt(latest)
  ;["candidate", "fit"].forEach((role, side) => {
    const [from, to, start, end] = fits[latest][side]
    main.curve([from, to], [start, end], role)
    main.labels((from + to) / 2, main.top, `error ${number(errorsAt(latest)[side], 2)}`, role, {side: "below"})
    second.points(tries.map(i => places[i] - 0.5), tries.map(i => errorsAt(i)[side]), role)
  })
  for (const pen of [main, second]) pen.walls(places[latest] - 0.5, "focus")
  const score = Math.min(...tries.map(i => Math.max(...errorsAt(i))))
  const say = Math.max(left, right) <= par ? "best" : left > right ? "left" : "right"
  return {score, done: score <= par, say, values: {count: tries.length, place: `P${places[latest]}`, left: number(left, 2), right: number(right, 2)}}
}
