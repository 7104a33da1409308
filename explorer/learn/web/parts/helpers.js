// What a lesson's script may use: a pen for each view, and a little arithmetic.
const HELPERS = {
  // 0, 1, … count − 1
  range: count => Array.from({length: count}, (_, i) => i),
  linspace: (low, high, count) => Array.from({length: count}, (_, i) => low + (high - low) * i / (count - 1)),
  sum: values => values.reduce((total, value) => total + value, 0),
  clamp: (value, low, high) => Math.max(low, Math.min(high, value)),
  sorted: values => [...values].sort((a, b) => a - b),
  // The function whose graph is the line through two points.
  lineThrough: (x0, y0, x1, y1) => x => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
  // The function that joins these points, whose x rise, by straight pieces.
  polyline: (xs, ys) => x => {
    const beyond = xs.findIndex(each => each > x)
    const i = beyond < 0 ? xs.length - 1 : Math.max(1, beyond)
    return HELPERS.lineThrough(xs[i - 1], ys[i - 1], xs[i], ys[i])(x)
  },
  // The polynomial of least degree through these points.
  polynomialThrough: (xs, ys) => x => HELPERS.sum(xs.map((own, i) => {
    return xs.reduce((term, other, j) => j === i ? term : term * (x - other) / (own - other), ys[i])
  })),
  // Each sample's y − f(x), and the largest of them in size, after weighting, with its index.
  misses(x, y, f, weights) {
    const errors = x.map((each, i) => y[i] - f(each))
    const sizes = errors.map((error, i) => Math.abs(error) * (weights?.[i] ?? 1))
    const worst = Math.max(...sizes)
    return {errors, worst, at: sizes.indexOf(worst)}
  },
  // As the captions write numbers.
  number(value, digits = 3) {
    const size = Math.abs(value)
    if (!Number.isFinite(value)) return Number.isNaN(value) ? "–" : value < 0 ? "−∞" : "∞"
    const rounded = Number(value.toPrecision(digits))
    const isLarge = size >= 10 ** (digits - 1) && size < 1e12
    return (isLarge ? Math.round(value).toLocaleString("en") : size && size < 1e-4 ? rounded.toExponential() : `${rounded}`).replaceAll("-", "−")
  },
}

const SCRIPTS = {
  quiz({choice}, {keys, right}) {
    const done = keys[choice] === right
    return {score: Number(done), done, say: done ? null : keys[choice]}
  },
}

// The functions that a lesson's script exports.
function scriptsOf(source) {
  const names = [...source.matchAll(/^export function (\w+)/gm)].map(match => match[1])
  const body = `"use strict"; ${source.replace(/^export /gm, "")}\nreturn {${names}}`
  return {...SCRIPTS, ...new Function(...Object.keys(HELPERS), body)(...Object.values(HELPERS))}
}

const plotted = ({log, range}, value) => {
  if (log) value = Math.log10(Math.max(value ?? NaN, 10 ** (Math.min(...range) - 1)))
  return Number.isFinite(value) ? value : null
}

// Makes the marks that `Picture` makes in Python, under the same names. Numbers broadcast.
class Pen {
  constructor(axes) {
    Object.assign(this, {axes, marks: []})
    const ends = ({log, range}) => range.map(end => log ? 10 ** end : end)
    ;[[this.left, this.right], [this.bottom, this.top]] = [ends(axes.x), ends(axes.y)]
  }

  static rows(...columns) {
    const length = columns.find(Array.isArray)?.length ?? 1
    return Array.from({length}, (_, i) => columns.map(column => Array.isArray(column) ? column[i] : column))
  }

  add(shape, points, role, legend = "", more = {}) {
    if (!KIT.looks[role]) throw new Error(`There is no role “${role}”.`)
    const [x, y] = ["x", "y"].map((name, i) => points.map(point => plotted(this.axes[name], point[i])))
    if (x.length) this.marks.push({shape, role, legend, x, y, ...more})
  }

  strokes(shape, paths, ...rest) {
    this.add(shape, paths.flatMap(path => [...path, [null, null]]).slice(0, -1), ...rest)
  }

  points(x, y, ...rest) { this.add("points", Pen.rows(x, y), ...rest) }
  curve(x, y, ...rest) { this.add("lines", Pen.rows(x, y), ...rest) }
  polygon(x, y, ...rest) { this.add("areas", Pen.rows(x, y), ...rest) }
  labels(x, y, texts, role = "sample", {side = ""} = {}) { this.add("labels", Pen.rows(x, y), role, "", {text: [texts].flat(), side}) }
  pairs(start, end) { return Pen.rows(...start, ...end).map(([x0, y0, x1, y1]) => [[x0, y0], [x1, y1]]) }
  segments(start, end, ...rest) { this.strokes("lines", this.pairs(start, end), ...rest) }
  arrows(start, end, ...rest) { this.strokes("arrows", this.pairs(start, end), ...rest) }
  line(x, y, slope, ...rest) { this.curve([this.left, this.right], [this.left, this.right].map(end => y + slope * (end - x)), ...rest) }
  levels(y, role, legend) { this.segments([this.left, y], [this.right, y], role, legend, {thin: true}) }
  walls(x, role, legend) { this.segments([x, this.bottom], [x, this.top], role, legend, {thin: true}) }
  spans(left, right, ...rest) { this.boxes([left, this.bottom], [right, this.top], ...rest) }

  band(x, low, high, ...rest) {
    const rows = Pen.rows(x, low, high)
    this.add("areas", [...rows.map(row => [row[0], row[1]]), ...rows.reverse().map(row => [row[0], row[2]])], ...rest)
  }

  errorBars(x, y, half, role = "tube", legend = "") {
    this.strokes("lines", Pen.rows(x, y, half).map(([x, y, half]) => [[x, y - half], [x, y + half]]), role, legend, {capped: true})
  }

  boxes(corner, opposite, role, legend, {style = "shaded"} = {}) {
    const paths = this.pairs(corner, opposite).map(([[x0, y0], [x1, y1]]) => [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]])
    this.strokes(style === "outlined" ? "lines" : "areas", paths, role, legend, {solid: style !== "shaded"})
  }

  cells(x, y, shades, text = [], legend = "") {
    const rows = Pen.rows(x, y, shades)
    this.add("cells", rows, "structure", legend, {shade: rows.map(row => HELPERS.clamp(row[2], 0, 1)), text})
  }
}
