// Draws a picture's marks on one Bokeh figure, and lists them in its legend.
const DASH_SYMBOLS = {solid: "━━", dashed: "╍╍", dotted: "┈┈", dashdot: "╸·╺"}

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children)
  return made
}

// A formatter, since Bokeh keeps an axis's label overrides after they are replaced.
function namedTicks(pairs) {
  const {FixedTicker, CustomJSTickFormatter} = Bokeh.Models
  const code = "return pairs.find(([at]) => at === tick)[1]"
  return {
    ticker: new FixedTicker({ticks: pairs.map(([at]) => at), syncable: false}),
    formatter: new CustomJSTickFormatter({args: {pairs}, code, syncable: false}),
  }
}

class View {
  constructor(figure, box, kit) {
    Object.assign(this, {figure, box, kit, axes: null, marks: [], samples: null, drawn: {}, zoom: 1})
    this.border = figure.min_border_left
    this.layers = Object.fromEntries(figure.renderers.map(each => [each.name, each.data_source]))
    this.bokehAxes = {x: figure.below[0], y: figure.left[0]}
    this.freeTicks = Object.fromEntries(Object.entries(this.bokehAxes).map(([name, {ticker, formatter}]) => [name, {ticker, formatter}]))
    this.scales = {}
    this.entries = new Map()
    // Labels and arrow heads are laid out in pixels.
    for (const size of ["inner_width", "inner_height"]) {
      figure.properties[size].change.connect(() => queueMicrotask(() => this.resized()))
    }
  }

  resized() {
    const zoom = this.zoom = Number(getComputedStyle(this.box).getPropertyValue("--zoom")) || 1
    this.figure.min_border_left = Math.round(this.border * zoom)
    for (const axis of Object.values(this.bokehAxes)) {
      axis.setv({major_label_text_font_size: `${TEXT.tick * zoom}px`, axis_label_text_font_size: `${TEXT.axis * zoom}px`})
    }
    this.redraw()
  }

  setUp(axes, legend, samples) {
    Object.assign(this, {axes, samples})
    this.box.hidden = !axes
    if (!axes) return
    this.box.style.flexGrow = axes.size
    this.box.querySelector("h3").textContent = axes.title
    this.setScale("x", axes.x)
    this.setScale("y", axes.y)
    this.entries.clear()
    this.box.querySelector("ul").replaceChildren()
    legend.forEach(mark => this.list(mark))
  }

  setScale(name, scale) {
    const key = JSON.stringify(scale)
    if (this.scales[name] === key) return
    this.scales[name] = key
    const [start, end] = scale.range
    this.figure[`${name}_range`].setv({start, end})
    const desired_num_ticks = name === "x" && this.axes.size < 1 ? 4 : 6
    this.freeTicks[name].ticker.setv({min_interval: scale.whole ? 1 : 0, desired_num_ticks})
    const {ticker, formatter} = scale.ticks ? namedTicks(scale.ticks) : this.freeTicks[name]
    this.bokehAxes[name].setv({axis_label: scale.label, ticker, formatter})
    this.figure.center[name === "x" ? 0 : 1].ticker = ticker
  }

  // How a mark shows in the legend: {symbol, colour, alpha}.
  key(mark) {
    const look = this.kit.looks[mark.role]
    const symbol = {
      areas: "▇▇", cells: "▇▇", arrows: "⟶",
      lines: mark.capped ? "⌶" : mark.solid ? "▢" : mark.thin && look.dash === "solid" ? "──" : DASH_SYMBOLS[look.dash],
      points: mark.option ? "◉" : mark.small ? "•" : look.symbol,
    }[mark.shape]
    const colour = mark.shape === "cells" ? this.kit.heat.ramp[3] : look.colour
    return {symbol, colour, alpha: mark.shape === "areas" && !mark.solid ? 2 * SHADE : 1}
  }

  list(mark) {
    if (this.entries.has(mark.legend)) return
    const key = this.key(mark)
    const swatch = element("i", {textContent: key.symbol, ariaHidden: "true"})
    swatch.style.color = key.colour.startsWith("#") ? key.colour : `var(--${key.colour})`
    swatch.style.opacity = key.alpha
    const item = element("li", {}, swatch, mark.legend)
    this.entries.set(mark.legend, {item, ...key, isStacked: mark.capped || mark.small})
    this.box.querySelector("ul").append(item)
  }

  draw(marks) {
    this.marks = marks
    marks.filter(mark => mark.legend).forEach(mark => this.list(mark))
    const present = new Set(marks.map(mark => mark.legend))
    for (const [text, {item}] of this.entries) item.classList.toggle("absent", !present.has(text))
    this.redraw()
  }

  redraw() {
    if (!this.axes) return
    const drawing = new Drawing(this), rows = drawing.rows
    // Bokeh builds labels asynchronously, and throws if Panel paints the old ones with fewer rows.
    drawing.padLabels(this.layers.labels.get_length())
    for (const [name, source] of Object.entries(this.layers)) {
      const key = JSON.stringify(rows[name])
      if (key === this.drawn[name]) continue
      this.drawn[name] = key
      source.data = Object.fromEntries(source.columns().map(column => [column, rows[name].map(row => row[column])]))
    }
  }

  get size() {
    const known = name => this.figure.properties[name].is_unset ? 0 : this.figure[name]
    return {width: known("inner_width") || 600, height: known("inner_height") || 300}
  }

  toPixels(x, y, {width, height} = this.size) {
    const [[left, right], [bottom, top]] = [this.axes.x.range, this.axes.y.range]
    return {x: (x - left) / (right - left) * width, y: (top - y) / (top - bottom) * height}
  }

  colour(name) {
    return name.startsWith("#") ? name : this.kit.surfaces[name]
  }
}
