// `lines[q][p]` is the minimax line of the samples from q up to p: [left end, right end, error].
export function breaks({first, second}, {x, lines, par}, {main}) {
  const places = [0, Math.ceil(first), Math.ceil(second), x.length]
  const segments = range(3).map(i => [x[places[i]], x[places[i + 1] - 1], ...lines[places[i]][places[i + 1]]])
  const errors = segments.map(segment => segment[4])
  const worst = Math.max(...errors)
  const done = worst <= par * (1 + 1e-9)
  main.walls([first, second], "focus")
  for (const [left, right, from, to, error] of segments) {
    const isWorst = error === worst && !done
    main.band([left, right], [from - error, to - error], [from + error, to + error], isWorst ? "violation" : "tube")
    main.curve([left, right], [from, to], "fit")
    main.labels((left + right) / 2, main.top, number(error), isWorst ? "violation" : "sample", {side: "below"})
  }
  return {
    score: worst, done, say: done ? "best" : "worst",
    values: {worst, which: ["first", "second", "third"][errors.indexOf(worst)]},
    spoken: {first: `before P${places[1]}`, second: `before P${places[2]}`},
  }
}
