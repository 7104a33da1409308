export function tilt({slope}, {x, y, par, start}, {main, second}) {
  const heightsAt = slope => x.map((own, i) => y[i] - slope * own)
  const thicknessAt = slope => Math.max(...heightsAt(slope)) - Math.min(...heightsAt(slope))
  const heights = heightsAt(slope)
  const rulers = [Math.min(...heights), Math.max(...heights)]
  const ends = [main.left, main.right]
  main.band(ends, ...rulers.map(height => ends.map(end => height + slope * end)), "tube")
  for (const height of rulers) main.line(0, height, slope, "tube")
  const touching = range(x.length).filter(i => rulers.some(height => Math.abs(heights[i] - height) < 1e-9))
  main.points(touching.map(i => x[i]), touching.map(i => y[i]), "focus")

  const thickness = thicknessAt(slope)
  const done = thickness < par + 1e-9
  // The curve shows only the slopes passed on the way, so that it does not give the answer away.
  const slopes = done ? linspace(second.left, second.right, 105) : linspace(start, slope, 105)
  second.curve(slopes, slopes.map(thicknessAt), "fit")
  second.points(slope, thickness, "focus")
  return {score: thickness, done, say: done ? "best" : "tilted", values: {thickness, half: thickness / 2}}
}
