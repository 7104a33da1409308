// The ticks, the grid and the titles around a picture.
function ticksOf({range, whole, ticks}, most) {
  const [low, high] = [Math.min(...range), Math.max(...range)]
  if (ticks) return ticks.filter(([at]) => low <= at && at <= high)
  const least = Math.max((high - low) / Math.max(2, most), whole ? 1 : 0)
  const step = [1, 2, 5, 10].map(each => each * 10 ** Math.floor(Math.log10(least))).find(each => each >= least * (1 - 1e-9))
  const size = Math.max(Math.abs(low), Math.abs(high))
  const digits = Math.max(1, Math.min(16, Math.floor(Math.log10(size)) - Math.floor(Math.log10(step)) + 1))
  const first = Math.ceil(low / step)
  // One tick alone gives no scale.
  if (Math.floor(high / step) <= first && most < 5) return ticksOf({range, whole}, Math.max(2, most) + 1)
  return Array.from({length: Math.min(30, Math.floor(high / step) - first + 1) || 0}, (_, i) => {
    const at = Number(((first + i) * step).toPrecision(digits))
    const text = at && (size >= 1e7 || size < 1e-3) ? at.toExponential() : `${at}`
    return [at, text.replace("e+", "e").replaceAll("-", "−")]
  })
}

// Where the marks go in a view of this size. Stacked views get one left margin, if their ticks allow.
function frameOf(view, axes, width, height) {
  const {zoom, surfaces} = view
  const widths = ticksOf(axes.y, height / 50 / zoom).map(([, text]) => textWidth(text, TEXT.tick * zoom, surfaces.font))
  const left = Math.max((width < 420 ? 40 : 54) * zoom, Math.max(0, ...widths) + (axes.y.label ? 26 : 10) * zoom)
  const bottom = (axes.x.label ? 38 : 22) * zoom
  const top = Math.round(5 * zoom)
  return {left, top, width: Math.max(1, width - left - 18 * zoom), height: Math.max(1, height - top - bottom)}
}

function axesMarkup(view, axes) {
  const {frame: {left, top, width, height}, zoom, surfaces} = view
  const rule = (d, stroke) => svg("path", {d, stroke, fill: "none", "shape-rendering": "crispEdges"})
  const text = (content, size, place) => svg("text", {fill: surfaces.muted, "font-size": size * zoom, ...place}, escaped(content))
  const fitting = (content, room) => Math.min(TEXT.axis, TEXT.axis * room / textWidth(content, TEXT.axis * zoom, surfaces.font))
  let last = {x: -Infinity, half: 0}
  const across = ticksOf(axes.x, width / 80 / zoom).map(([at, name]) => {
    const x = px(view.toPixels(at, 0, axes).x)
    const half = textWidth(name, TEXT.tick * zoom, surfaces.font) / 2
    const isClear = Math.abs(x - last.x) > half + last.half + 3
    if (isClear) last = {x, half}
    return rule(`M${x} 0V${height}`, surfaces.grid) + (isClear ? text(name, TEXT.tick, {x, y: height + 15 * zoom}) : "")
  })
  const rows = ticksOf(axes.y, (height + 40) / 50 / zoom).map(([at, name]) => [px(view.toPixels(0, at, axes).y), name])
  const pitch = Math.min(...rows.slice(1).map(([y], i) => Math.abs(y - rows[i][0])))
  const size = HELPERS.clamp(pitch / zoom, TEXT.least / zoom, TEXT.tick)
  const up = rows.map(([y, name]) => {
    return rule(`M0 ${y}H${width}`, surfaces.grid) + text(name, size, {x: -6, y, dy: "0.35em", "text-anchor": "end"})
  })
  // A title that is longer than its axis may use the margin beside it, and then shrinks.
  const [xSize, ySize] = [fitting(axes.x.label, view.width), fitting(axes.y.label, view.height)]
  const [xHalf, yHalf] = [[axes.x, xSize], [axes.y, ySize]].map(([{label}, size]) => textWidth(label, size * zoom, surfaces.font) / 2)
  return [
    ...across, ...up, rule(`M0 0V${height}H${width}`, surfaces.rule),
    text(axes.x.label, xSize, {x: Math.min(width / 2, view.width - left - xHalf), y: height + 32 * zoom}),
    text(axes.y.label, ySize, {transform: `translate(${12 * zoom - left} ${Math.max(height / 2, yHalf - top)}) rotate(-90)`}),
  ].join("")
}
