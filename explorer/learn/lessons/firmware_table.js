// `y[i]` is the temperature at the reading `first + i`. Knots are indices into it.
function levelsAt(knots, {y, step, mostShift}) {
  const centres = knots.slice(1).map((b, i) => {
    const chord = lineThrough(knots[i], y[knots[i]], b, y[b])
    const gaps = y.slice(knots[i], b + 1).map((each, along) => each - chord(knots[i] + along))
    return (Math.max(...gaps) + Math.min(...gaps)) / 2
  })
  const shift = i => ((centres[i - 1] ?? centres[i]) + (centres[i] ?? centres[i - 1])) / 2
  return knots.map((at, i) => Math.round((y[at] + clamp(shift(i), -mostShift, mostShift)) / step))
}

export function place(state, data, {main, second}) {
  const {first, y, step, tolerance} = data
  const nearest = wanted => y.reduce((best, each, i) => Math.abs(each - wanted) < Math.abs(y[best] - wanted) ? i : best, 0)
  const knots = sorted(new Set([0, ...Object.values(state).map(nearest), y.length - 1]))
  const levels = levelsAt(knots, data)
  // In whole numbers, rounded as the exported C rounds.
  const errors = knots.slice(1).map((b, i) => {
    const [a, run, rise] = [knots[i], b - knots[i], levels[i + 1] - levels[i]]
    const lookup = along => levels[i] + Math.floor((rise * along + Math.floor(run / 2)) / run)
    return Math.max(...range(run + 1).map(along => Math.abs(y[a + along] - lookup(along) * step)))
  })
  const [temperatures, readings] = [knots.map(at => y[at]), knots.map(at => first + at)]
  errors.forEach((error, i) => {
    const corners = [[temperatures[i + 1], main.bottom], [temperatures[i], Math.max(error, main.bottom)]]
    for (const style of ["shaded", "outlined"]) main.boxes(...corners, error > tolerance ? "violation" : "fit", "", {style})
  })
  second.curve(temperatures, readings, "fit")
  second.points(temperatures, readings, "fit")
  const worst = Math.max(...errors)
  const at = errors.indexOf(worst)
  const [over, done] = [errors.filter(error => error > tolerance).length, worst <= tolerance]
  return {
    score: worst, done, say: done ? "kept" : "over",
    values: {
      worst, over, from: Math.round(temperatures[at + 1]), to: Math.round(temperatures[at]),
      // For the C
      count: errors.length, bytes: 4 * knots.length, exact: worst.toFixed(6),
      xs: readings.join(", "), ys: levels.join(", "), firstY: levels[0], lastY: levels.at(-1),
    },
    spoken: Object.fromEntries(Object.entries(state).map(([name, value]) => [name, `${number(value, 4)} °C`])),
  }
}
