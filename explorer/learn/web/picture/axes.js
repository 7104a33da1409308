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
  return {left, top: 4, width: Math.max(1, width - left - 18 * zoom), height: Math.max(1, height - 4 - bottom)}
}

function axesMarkup(view, axes) {
  const {frame: {left, width, height}, zoom, surfaces} = view
  const rule = (d, stroke) => svg("path", {d, stroke, fill: "none", "shape-rendering": "crispEdges"})
  const text = (content, size, place) => svg("text", {fill: surfaces.muted, "font-size": size * zoom, ...place}, escaped(content))
  let free = -Infinity
  const across = ticksOf(axes.x, width / 80 / zoom).map(([at, name]) => {
    const x = px(view.toPixels(at, 0, axes).x)
    const half = textWidth(name, TEXT.tick * zoom, surfaces.font) / 2
    const isClear = Math.abs(x - free) > 2 * half + 2
    if (isClear) free = x
    return rule(`M${x} 0V${height}`, surfaces.grid) + (isClear ? text(name, TEXT.tick, {x, y: height + 15 * zoom}) : "")
  })
  const up = ticksOf(axes.y, (height + 40) / 50 / zoom).map(([at, name]) => {
    const y = px(view.toPixels(0, at, axes).y)
    return rule(`M0 ${y}H${width}`, surfaces.grid) + text(name, TEXT.tick, {x: -6, y, dy: "0.35em", "text-anchor": "end"})
  })
  return [
    ...across, ...up, rule(`M0 0V${height}H${width}`, surfaces.rule),
    text(axes.x.label, TEXT.axis, {x: width / 2, y: height + 32 * zoom}),
    text(axes.y.label, TEXT.axis, {transform: `translate(${12 * zoom - left} ${height / 2}) rotate(-90)`}),
  ].join("")
}
