// Turns one picture's marks into rows for each layer of a figure.
const NAMED_SAMPLES = 30 // With more samples than this, their names would be clutter.
const DASHES = {solid: [], dashed: [9, 5], dotted: [2, 4], dashdot: [10, 4, 2, 4]}
const SHADE = 0.16
const PLATE = 0.75 // how much of a line the ground of a label hides
const TEXT = {label: 13, name: 11, cell: 11, tick: 11, axis: 12}

const gapped = column => column.map(value => value ?? NaN)

class Drawing {
  constructor(view) {
    Object.assign(this, {view, size: view.size, obstacles: [], strokes: []})
    this.rows = {areas: [], cells: [], dots: [], lines: [], points: [], labels: []}
    if (view.samples) this.samples(view.samples)
    for (const mark of view.marks) {
      const look = view.kit.looks[mark.role]
      if (mark.shape !== "labels") this[mark.shape](mark, {...look, colour: view.colour(look.colour)})
    }
    this.rows.areas.sort((a, b) => a.fill_alpha - b.fill_alpha) // No shading tints a solid bar.
    this.labels(view.marks.filter(mark => mark.shape === "labels"))
  }

  pixels(x, y) {
    return this.view.toPixels(x, y, this.size)
  }

  marker(layer, x, y, {marker, size, colour, hollow, angle = 0, width = hollow ? 2 : 1, fill = colour}) {
    if (x === null || y === null) return
    size *= this.view.zoom
    const line_color = hollow || fill !== colour || layer === "dots" ? colour : this.view.colour("paper")
    const fill_color = hollow ? "transparent" : fill
    this.rows[layer].push({x, y, marker, size, angle, fill_color, line_color, line_width: width})
    if (layer === "points") this.obstacles.push({...this.pixels(x, y), width: size, height: size})
  }

  // Markers shrink as the samples crowd.
  get crowding() {
    const room = this.size.width / (this.view.samples?.x.length ?? 1)
    return Math.max(0.6, Math.min(1, 0.45 + room / 28))
  }

  samples({x, y, size, selected}) {
    const look = {marker: "circle", colour: this.view.colour("muted")}
    x.forEach((_, i) => this.marker("points", x[i], y[i], {...look, size: 9 * size[i] * this.crowding}))
    if (selected) {
      this.marker("points", selected.x, selected.y, {...look, marker: "square", size: 26, hollow: true, width: 1})
    }
  }

  areas(mark, {colour}) {
    this.rows.areas.push({xs: gapped(mark.x), ys: gapped(mark.y), fill_color: colour, fill_alpha: mark.solid ? 0.85 : SHADE})
  }

  cells({x, y, shade, text}) {
    const {ramp, text: [dark, light]} = this.view.kit.heat
    const isDark = document.documentElement.dataset.theme === "dark"
    const [corner, opposite] = [this.pixels(0, 0), this.pixels(1, 1)]
    const isTall = Math.abs(opposite.y - corner.y) >= TEXT.cell * this.view.zoom
    const hasRoom = isTall && text.every(each => this.width(each, TEXT.cell) < Math.abs(opposite.x - corner.x) - 1)
    x.forEach((_, i) => {
      const depth = isDark ? 1 - shade[i] : shade[i] // Low values are the closest to the page.
      this.rows.cells.push({x: x[i], y: y[i], fill_color: ramp[Math.round(depth * (ramp.length - 1))]})
      if (hasRoom && text[i]) this.text(x[i], y[i], text[i], depth >= 0.75 ? light : dark, TEXT.cell)
    })
  }

  lines(mark, {colour, width, dash}) {
    const line_width = (mark.thin ? 1.25 : width) * this.view.zoom
    const line_dash = DASHES[mark.capped || mark.solid ? "solid" : dash]
    this.rows.lines.push({xs: gapped(mark.x), ys: gapped(mark.y), line_color: colour, line_width, line_dash})
    const path = mark.x.map((x, i) => x === null || mark.y[i] === null ? null : this.pixels(x, mark.y[i]))
    path.forEach((to, i) => to && path[i - 1] && this.strokes.push([path[i - 1].x, path[i - 1].y, to.x, to.y]))
    if (!mark.capped) return
    const cap = {marker: "dash", size: 9 * this.crowding, colour, width: line_width}
    mark.x.forEach((x, i) => this.marker("dots", x, mark.y[i], cap))
  }

  arrows(mark, look) {
    this.lines(mark, look)
    for (let i = 0; i < mark.x.length; i += 3) {
      const [from, to] = [i, i + 1].map(at => this.pixels(mark.x[at], mark.y[at]))
      const length = Math.hypot(to.x - from.x, to.y - from.y)
      if (!length) continue
      const share = Math.max(0.5, 1 - (7 + this.radiusAt(to)) / length) // The head stops short of a marker.
      const [x, y] = [mark.x, mark.y].map(ends => ends[i] + share * (ends[i + 1] - ends[i]))
      const angle = Math.atan2(from.y - to.y, to.x - from.x) - Math.PI / 2
      this.marker("points", x, y, {marker: "triangle", size: 13, colour: look.colour, angle})
    }
  }

  points(mark, look) {
    const grip = {marker: "circle_dot", size: 20, colour: look.colour, fill: this.view.colour("paper"), width: 3}
    const small = {marker: "circle", size: mark.role === "muted" ? 2 : 4, colour: look.colour}
    const plain = {...look, size: look.size * this.crowding, width: look.marker === "x" ? 3 : undefined}
    const style = mark.option ? grip : mark.small ? small : plain
    mark.x.forEach((x, i) => this.marker(mark.small ? "dots" : "points", x, mark.y[i], style))
  }

  labels(marks) {
    const placer = new LabelPlacer(this.size.width, this.size.height, this.obstacles, this.strokes)
    const labelled = new Set()
    for (const {x, y, text, role, side} of marks) {
      const colour = this.view.colour(role === "sample" ? "ink" : this.view.kit.looks[role].colour)
      x.forEach((_, i) => {
        if (x[i] === null || y[i] === null || !text[i]) return
        labelled.add(`${x[i]} ${y[i]}`)
        const label = this.measured(x[i], y[i], text[i], TEXT.label)
        if (label.y < -1 || label.y > this.size.height + 1) return
        this.text(x[i], y[i], text[i], colour, TEXT.label, label, placer.place(label, side), PLATE)
      })
    }
    if (this.view.samples?.x.length <= NAMED_SAMPLES) this.names(placer, labelled)
  }

  names(placer, labelled) {
    const {x, y} = this.view.samples
    // Some lessons draw bars or nodes straight above and below a sample.
    const isStacked = [...this.view.entries.values()].some(entry => entry.isStacked)
    x.forEach((_, i) => {
      if (labelled.has(`${x[i]} ${y[i]}`)) return
      // On the outer side of the bend, where a fit is least likely to pass.
      const [rise, next] = [y[i] - (y[i - 1] ?? y[i]), (y[i + 1] ?? y[i]) - y[i]]
      const down = rise >= next ? -1 : 1
      const across = isStacked || rise * next > 0 ? down * (Math.sign(rise + next) || -1) : 0
      const label = this.measured(x[i], y[i], `P${i}`, TEXT.name)
      const box = placer.placeIfFree(label, [across, down]) ?? placer.placeIfFree(label, [-across, -down])
      if (box) this.text(x[i], y[i], `P${i}`, this.view.colour("muted"), TEXT.name, label, box, placer.isCrossed(box) ? PLATE : 0)
    })
  }

  padLabels(count) {
    while (this.rows.labels.length < count) this.text(NaN, NaN, "", "transparent", TEXT.label)
  }

  width(text, size) {
    return textWidth(text, size * this.view.zoom, this.view.kit.surfaces.font)
  }

  radiusAt({x, y}) {
    return Math.max(3, ...this.obstacles.filter(each => each.x === x && each.y === y).map(each => each.width / 2))
  }

  measured(x, y, text, size) {
    const at = this.pixels(x, y)
    return {...at, radius: this.radiusAt(at), width: this.width(text, size) + 4, height: size * this.view.zoom + 2}
  }

  text(x, y, text, text_color, size, anchor = {x: 0, y: 0}, box = anchor, background_fill_alpha = 0) {
    const [x_offset, y_offset] = [box.x - anchor.x, box.y - anchor.y].map(Math.round)
    this.rows.labels.push({x, y, text, x_offset, y_offset, text_color, text_font_size: `${size * this.view.zoom}px`, background_fill_alpha})
  }
}
