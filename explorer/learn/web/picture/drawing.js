// Turns one picture's marks into SVG, in pixels from the frame's top left corner.
const NAMED_SAMPLES = 30 // With more samples than this, their names would be clutter.
const DASHES = {solid: "none", dashed: "9 5", dotted: "3 3", dashdot: "10 4 2 4"}
const SHADE = 0.16
const TEXT = {label: 13, name: 11, cell: 12, tick: 11, axis: 12, least: 7.5}
const FARTHEST = 1e6 // pixels; browsers drop a path that goes much farther
// Outlines of markers, with a radius of 1.
const MARKERS = {
  square: [[-1, -1], [1, -1], [1, 1], [-1, 1]],
  diamond: [[0, -1], [0.7, 0], [0, 1], [-0.7, 0]],
  triangle: [[0, -1], [0.87, 0.6], [-0.87, 0.6]],
  inverted_triangle: [[0, 1], [0.87, -0.6], [-0.87, -0.6]],
  hex: [[1, 0], [0.5, 0.87], [-0.5, 0.87], [-1, 0], [-0.5, -0.87], [0.5, -0.87]],
  x: [[-0.7, -0.7], [0.7, 0.7], [0, 0], [0.7, -0.7], [-0.7, 0.7], [0, 0]],
  dash: [[-1, 0], [1, 0]],
}

const escaped = text => String(text).replace(/[&<>"]/g, each => `&#${each.charCodeAt(0)};`)
const px = value => +Math.max(-FARTHEST, Math.min(FARTHEST, value)).toFixed(1)

function svg(tag, attributes, content = "") {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined)
  return `<${tag} ${given.map(([name, value]) => `${name}="${escaped(value)}"`).join(" ")}>${content}</${tag}>`
}

class Drawing {
  // `spots` remembers where each label went, so that none jumps about during a glide.
  constructor(view, {axes, marks, samples, mentioned = []}, spots) {
    Object.assign(this, {view, axes, samples, spots, size: view.frame, obstacles: [], strokes: []})
    this.layers = {shades: [], solids: [], dots: [], lines: [], points: [], labels: []}
    this.cellTexts = marks.flatMap(mark => mark.shape === "cells" ? mark.text : [])
    if (samples) this.drawSamples()
    for (const mark of marks) {
      const look = KIT.looks[mark.role]
      this.mark = mark
      if (mark.shape !== "labels") this[mark.shape](mark, {...look, colour: view.colour(look.colour)})
    }
    this.labels(marks.filter(mark => mark.shape === "labels"), mentioned)
  }

  get markup() {
    return Object.values(this.layers).flat().join("")
  }

  add(layer, content) {
    const {role, legend, opacity} = this.mark
    this.layers[layer].push(svg("g", {"data-role": role, "data-legend": legend ?? "", opacity}, content))
  }

  pixels(x, y) {
    return x === null || y === null ? null : this.view.toPixels(x, y, this.axes)
  }

  marker(at, {marker, size, colour, hollow, angle = 0, width = hollow ? 2 : 1, fill = colour, bare}) {
    if (!at) return ""
    const radius = size * this.view.zoom / 2
    const stroke = hollow || bare || fill !== colour ? colour : this.view.colour("paper")
    const paint = {fill: hollow ? "none" : fill, stroke, "stroke-width": width}
    if (!bare) this.obstacles.push({...at, width: 2 * radius, height: 2 * radius})
    if (!MARKERS[marker]) return svg("circle", {cx: px(at.x), cy: px(at.y), r: px(radius), ...paint})
    const [cos, sin] = [radius * Math.cos(angle), radius * Math.sin(angle)]
    const points = MARKERS[marker].map(([x, y]) => [px(at.x + x * cos - y * sin), px(at.y + x * sin + y * cos)])
    return svg("polygon", {points: points.join(" "), ...paint})
  }

  markers(layer, {x, y}, style) {
    this.add(layer, x.map((_, i) => this.marker(this.pixels(x[i], y[i]), style(i))).join(""))
  }

  // Markers shrink as the samples crowd.
  get crowding() {
    return Math.max(0.6, Math.min(1, 0.45 + this.size.width / (this.samples?.x.length ?? 1) / 28))
  }

  drawSamples() {
    const {size, selected} = this.samples
    const look = {marker: "circle", colour: this.view.colour("muted")}
    this.mark = {role: "sample"}
    this.markers("points", this.samples, i => ({...look, size: 10 * size[i] * this.crowding}))
    if (!selected) return
    this.add("points", this.marker(this.pixels(selected.x, selected.y), {...look, marker: "square", size: 26, hollow: true, width: 1}))
  }

  path({x, y}) {
    const corners = x.map((_, i) => this.pixels(x[i], y[i]))
    return {corners, d: corners.map((at, i) => at ? `${corners[i - 1] ? "L" : "M"}${px(at.x)} ${px(at.y)}` : "").join("")}
  }

  areas(mark, {colour}) {
    this.add(mark.solid ? "solids" : "shades", svg("path", {d: this.path(mark).d, fill: colour, "fill-opacity": mark.solid ? 0.85 : SHADE}))
  }

  cells({x, y, shade, text}) {
    const {ramp, text: [dark, light]} = KIT.heat
    const isDark = document.documentElement.dataset.theme === "dark"
    const [corner, opposite] = [this.pixels(0, 0), this.pixels(1, 1)]
    const [width, height] = [Math.abs(opposite.x - corner.x), Math.abs(opposite.y - corner.y)]
    const sizeIn = (along, across) => [TEXT.label, TEXT.cell, 10, 9, 7.5, TEXT.least / this.view.zoom].find(size => {
      return across >= size * this.view.zoom && this.cellTexts.every(each => this.width(each, size) < along - size / 4)
    })
    // In a narrow cell the number stands on end.
    const [level, upright] = this.cellTextSizes ??= [sizeIn(width, height), sizeIn(height, width)]
    const size = level ?? upright
    this.add("solids", x.map((_, i) => {
      const depth = isDark ? 1 - shade[i] : shade[i] // Low values are the closest to the page.
      const at = this.pixels(x[i], y[i])
      const box = {x: px(at.x - width / 2), y: px(at.y - height / 2), width: px(width), height: px(height)}
      const cell = svg("rect", {...box, fill: ramp[Math.round(depth * (ramp.length - 1))], stroke: this.view.colour("paper")})
      const turned = level ? {} : {transform: `rotate(-90 ${px(at.x)} ${px(at.y)})`}
      return cell + (size && text[i] ? this.text(at, text[i], depth >= 0.75 ? light : dark, size, turned) : "")
    }).join(""))
  }

  lines(mark, {colour, width, dash}) {
    const {corners, d} = this.path(mark)
    width = (mark.thin ? 1.25 : width) * this.view.zoom
    const dashes = DASHES[mark.capped || mark.solid ? "solid" : dash]
    this.add("lines", svg("path", {d, fill: "none", stroke: colour, "stroke-width": width, "stroke-dasharray": dashes}))
    corners.forEach((to, i) => to && corners[i - 1] && this.strokes.push([corners[i - 1].x, corners[i - 1].y, to.x, to.y]))
    if (mark.capped) this.markers("dots", mark, () => ({marker: "dash", size: 9 * this.crowding, colour, width, bare: true}))
  }

  arrows(mark, look) {
    this.lines(mark, look)
    for (let i = 0; i < mark.x.length; i += 3) {
      const [from, to] = [i, i + 1].map(at => this.pixels(mark.x[at], mark.y[at]))
      const [across, down] = from && to ? [to.x - from.x, to.y - from.y] : [0, 0]
      if (!across && !down) continue
      const share = Math.max(0.5, 1 - (7 + this.radiusAt(to)) / Math.hypot(across, down)) // The head stops short of a marker.
      const head = {marker: "triangle", size: 13, colour: look.colour, angle: Math.atan2(down, across) + Math.PI / 2}
      this.add("points", this.marker({x: from.x + share * across, y: from.y + share * down}, head))
    }
  }

  points(mark, look) {
    const grip = {marker: "circle", size: 18, colour: look.colour, fill: this.view.colour("paper"), width: 4}
    const small = {marker: "circle", size: mark.role === "muted" ? 2 : 4, colour: look.colour, bare: true}
    const plain = {...look, size: look.size * this.crowding, width: look.marker === "x" ? 3 : undefined}
    this.markers(mark.small ? "dots" : "points", mark, () => mark.option ? grip : mark.small ? small : plain)
  }

  labels(marks, mentioned) {
    const placer = new LabelPlacer(this.size.width, this.size.height, this.obstacles, this.strokes)
    const labelled = new Set()
    for (const mark of marks) {
      const {x, y, text, role, side} = this.mark = mark
      const colour = this.view.colour(role === "sample" ? "ink" : KIT.looks[role].colour)
      x.forEach((_, i) => {
        const at = this.pixels(x[i], y[i])
        if (!at || !text[i] || at.y < -1 || at.y > this.size.height + 1) return
        labelled.add(`${x[i]} ${y[i]}`)
        this.label(`${mark.key} ${i}`, at, text[i], colour, TEXT.label, label => placer.place(label, side))
      })
    }
    if (this.samples?.named) this.names(placer, labelled, mentioned, marks.flatMap(mark => mark.text))
  }

  // A sample that the words mention always gets its name, and first choice of a spot.
  names(placer, labelled, mentioned, texts) {
    const {x, y} = this.samples
    // Some lessons draw bars or nodes straight above and below a sample.
    const isStacked = [...this.view.entries.values()].some(entry => entry.isStacked)
    const hasRoom = x.length <= NAMED_SAMPLES && this.size.width / x.length > 20
    const needed = mentioned.filter(i => i < x.length && !texts.includes(`P${i}`))
    const others = hasRoom ? [...x.keys()].filter(i => !mentioned.includes(i) && !labelled.has(`${x[i]} ${y[i]}`)) : []
    const places = x.map((_, i) => this.pixels(x[i], y[i]))
    const all = places.filter(Boolean)
    this.mark = {role: "sample"}
    for (const i of [...needed, ...others]) {
      // On the outer side of the bend, where a fit is least likely to pass.
      const [rise, next] = [y[i] - (y[i - 1] ?? y[i]), (y[i + 1] ?? y[i]) - y[i]]
      const down = rise >= next ? -1 : 1
      const across = isStacked || rise * next > 0 ? down * (Math.sign(rise + next) || -1) : 0
      const isNeeded = needed.includes(i)
      this.label(`P${i}`, places[i], `P${i}`, this.view.colour(isNeeded ? "ink" : "muted"), TEXT.name, label => {
        if (isNeeded) return placer.place(label, null, all)
        return placer.placeIfFree(label, [across, down], all) ?? placer.placeIfFree(label, [-across, -down], all)
      })
    }
  }

  label(key, at, text, colour, size, place) {
    if (!this.spots.has(key)) {
      const box = place({...at, radius: this.radiusAt(at), width: this.width(text, size) + 4, height: size * this.view.zoom + 2})
      this.spots.set(key, box && {x: box.x - at.x, y: box.y - at.y})
    }
    const offset = this.spots.get(key)
    const halo = {stroke: this.view.colour("paper"), "stroke-width": 3.5, "stroke-opacity": 0.85, "paint-order": "stroke"}
    if (offset) this.add("labels", this.text({x: at.x + offset.x, y: at.y + offset.y}, text, colour, size, halo))
  }

  width(text, size) {
    return textWidth(text, size * this.view.zoom, this.view.surfaces.font)
  }

  radiusAt({x, y}) {
    return Math.max(3, ...this.obstacles.filter(each => each.x === x && each.y === y).map(each => each.width / 2))
  }

  text({x, y}, text, fill, size, more = {}) {
    return svg("text", {x: px(x), y: px(y), dy: "0.35em", fill, "font-size": size * this.view.zoom, ...more}, escaped(text))
  }
}
