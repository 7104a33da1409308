export function outlier({height}, {x, slips, start, goal, roles, heights}, {main, second}) {
  const linesAt = slip => heights[slips.findIndex(each => Math.abs(each - slip) < 1e-6)]
  const [before, after] = [linesAt(0), linesAt(height - start)]
  const [l1, l2, minimax] = Object.entries(roles).map(([name, role], row) => {
    const pull = Math.round(100 * Math.abs(after[name][1] - before[name][1])) / 100
    main.curve(x, after[name], role, name)
    second.boxes([0, row - 0.35], [pull, row + 0.35], role, "", {style: "solid"})
    second.labels(pull, row, number(pull), "sample", {side: "right"})
    return pull
  })
  const slip = Math.abs(height - start)
  return {score: minimax, done: minimax >= goal, say: slip ? "moved" : "start", values: {slip, l1, l2, minimax}}
}
