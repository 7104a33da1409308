// Draws a picture's marks as SVG, and lists them in its legend.
const DASH_SYMBOLS = {solid: "━━", dashed: "╍╍", dotted: "┈┈", dashdot: "╸·╺"}
const ROOM = {width: 330, height: 190} // pixels that a view needs for each unit of zoom

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children)
  return made
}

const cssColour = name => name.startsWith("#") ? name : `var(--${name})`

class View {
  constructor(box, surfaces) {
    Object.assign(this, {box, surfaces, picture: null, seen: null, zoom: 1, entries: new Map(), onLayout: () => {}})
    this.surface = box.querySelector(".figure")
    this.svg = this.surface.querySelector("svg")
    new ResizeObserver(() => this.resized()).observe(this.surface)
  }

  get axes() { return this.picture?.axes }

  // A picture is {axes, marks, samples, legend, mentioned}. It takes `ms` to replace the last one.
  take(picture, ms = 0) {
    const from = this.seen
    this.picture = picture && {...picture, marks: keyed(picture.marks)}
    this.box.hidden = !picture
    if (picture) {
      this.box.style.flexGrow = picture.axes.size
      this.box.querySelector("h3").textContent = picture.axes.title
      this.svg.ariaLabel = picture.axes.title || `${picture.axes.y.label} against ${picture.axes.x.label}`
      this.showLegend(picture)
    }
    this.glide = picture && ms && mayGlide(from, picture) ? {from, ms, began: performance.now()} : null
  }

  showLegend({legend, marks}) {
    if (legend !== this.legend) {
      this.legend = legend
      this.entries.clear()
      this.box.querySelector("ul").replaceChildren()
    }
    for (const mark of [...legend, ...marks]) if (mark.legend) this.list(mark)
    const present = new Set(marks.map(mark => mark.legend))
    for (const [text, {item}] of this.entries) item.classList.toggle("absent", !present.has(text))
  }

  // How a mark shows in the legend: {symbol, colour, alpha}.
  key(mark) {
    const look = KIT.looks[mark.role]
    const symbol = {
      areas: "▇▇", cells: "▇▇", arrows: "⟶",
      lines: mark.capped ? "⌶" : mark.solid ? "▢" : mark.thin && look.dash === "solid" ? "──" : DASH_SYMBOLS[look.dash],
      points: mark.option ? "◉" : mark.small ? "•" : look.symbol,
    }[mark.shape]
    const colour = mark.shape === "cells" ? KIT.heat.ramp[3] : look.colour
    return {symbol, colour, alpha: mark.shape === "areas" && !mark.solid ? 2 * SHADE : 1}
  }

  list(mark) {
    if (this.entries.has(mark.legend)) return
    const key = this.key(mark)
    const swatch = element("i", {textContent: key.symbol, ariaHidden: "true"})
    swatch.style.color = cssColour(key.colour)
    swatch.style.opacity = key.alpha
    const item = element("li", {}, swatch, mark.legend)
    this.entries.set(mark.legend, {item, ...key, isStacked: mark.capped || mark.small})
    this.box.querySelector("ul").append(item)
  }

  resized() {
    if (this.surface.clientWidth !== this.width || this.surface.clientHeight !== this.height) this.redraw()
  }

  redraw() {
    cancelAnimationFrame(this.nextPaint)
    if (!this.picture) return void (this.seen = null)
    const wanted = Number(getComputedStyle(this.box).getPropertyValue("--zoom")) || 1
    this.zoom = HELPERS.clamp(Math.min(this.box.clientWidth / ROOM.width, this.box.clientHeight / ROOM.height), 1, wanted)
    this.box.style.setProperty("--own-zoom", this.zoom)
    Object.assign(this, {width: this.surface.clientWidth, height: this.surface.clientHeight})
    this.frame = frameOf(this, this.axes, this.width, this.height)
    this.spots = new Map()
    this.settled = new Drawing(this, this.picture, this.spots).markup
    this.paint()
    this.onLayout()
  }

  paint() {
    const {glide, frame: {left, top, width, height}} = this
    // The first frame already shows movement.
    const t = glide ? (performance.now() - glide.began + 16) / glide.ms : 1
    if (t >= 1) this.glide = null
    else this.nextPaint = requestAnimationFrame(() => this.paint())
    this.seen = t >= 1 ? this.picture : pictureBetween(glide.from, this.picture, eased(t))
    const marks = t >= 1 ? this.settled : new Drawing(this, this.seen, this.spots).markup
    const style = {"font-family": this.surfaces.font, "text-anchor": "middle", "stroke-linejoin": "round"}
    const content = axesMarkup(this, this.seen.axes) + svg("svg", {class: "marks", width, height}, marks)
    this.svg.innerHTML = svg("g", {transform: `translate(${left} ${top})`, ...style}, content)
    this.light(this.lit)
  }

  // Dims all but the marks that a word names.
  light(word) {
    if (!word && !this.lit) return
    this.lit = word
    for (const {dataset, classList} of this.svg.querySelectorAll("[data-role]")) {
      const isNamed = word && dataset.role === word.role && ["", dataset.legend].includes(decodeURI(word.legend))
      classList.toggle("lit", Boolean(isNamed))
      classList.toggle("dim", Boolean(word) && !isNamed)
    }
  }

  toPixels(x, y, axes = this.axes) {
    const [[left, right], [bottom, top]] = [axes.x.range, axes.y.range]
    return {x: (x - left) / (right - left) * this.frame.width, y: (top - y) / (top - bottom) * this.frame.height}
  }

  // The pointer in pixels inside the frame, and as plotted values.
  pointer({clientX, clientY}) {
    const [corner, {left, top, width, height}] = [this.surface.getBoundingClientRect(), this.frame]
    const pixel = {x: clientX - corner.left - left, y: clientY - corner.top - top}
    const along = ([low, high], share) => low + Math.max(0, Math.min(1, share)) * (high - low)
    const isInside = pixel.x >= 0 && pixel.x <= width && pixel.y >= 0 && pixel.y <= height
    return {pixel, isInside, x: along(this.axes.x.range, pixel.x / width), y: along(this.axes.y.range, 1 - pixel.y / height)}
  }

  colour(name) {
    return name.startsWith("#") ? name : this.surfaces[name]
  }
}
