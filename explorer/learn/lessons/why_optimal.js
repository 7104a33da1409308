// The samples lie at x = 0, 1, …, so a sample's index is its x.
export function split({cuts}, {y, chain, floors}, {main}) {
  const breaks = cuts.map(pick => pick + 0.5)
  const isSplit = chain.map(([first, , last]) => breaks.some(at => first < at && at < last))
  main.walls(breaks, "focus")
  chain.forEach((triplet, i) => {
    const [role, heights] = [isSplit[i] ? "muted" : "witness", triplet.map(at => y[at])]
    main.polygon(triplet, heights, role)
    main.points(triplet, heights, role)
    main.labels((triplet[0] + triplet[2]) / 2, main.top, isSplit[i] ? "split" : `≥ ${number(floors[i])}`, role, {side: "below"})
  })
  const whole = floors.filter((_, i) => !isSplit[i])
  const say = whole.length ? "whole" : breaks.length > chain.length ? "many" : "all"
  const score = chain.length - whole.length
  return {score, done: say === "all", say, values: {breaks: breaks.length, split: score, floor: Math.max(0, ...whole)}}
}
