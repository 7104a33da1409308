// Places labels beside their points, clear of each other, of the marks and of the frame's edge.
// Everything here is in pixels from the frame's top left corner.
const DIRECTIONS = [[0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1], [1, 0], [-1, 0]]
const SIDES = {above: [0, -1], below: [0, 1], left: [-1, 0], right: [1, 0]}
const DISTANCES = [3, 13, 27] // from the edge of the marker
const NUDGES = [0, -4, 4, -8, 8, -12, 12, -16, 16]
const COSTS = {outside: 1000, label: 300, astray: 45, point: 30, line: 8, distance: 0.7}

const ruler = document.createElement("canvas").getContext("2d")

function textWidth(text, size, font) {
  ruler.font = `${size}px ${font}`
  return ruler.measureText(text).width
}

function boxBeside({x, y, radius, width, height}, [across, down], distance) {
  const reach = (radius + distance) * (across && down ? 0.65 : 1)
  const centre = {x: x + across * (reach + width / 2), y: y + down * (reach + height / 2)}
  return {...centre, width, height}
}

function overlap(a, b) {
  return Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2
}

function crosses(box, [x0, y0, x1, y1]) {
  const bounds = {x: (x0 + x1) / 2, y: (y0 + y1) / 2, width: Math.abs(x1 - x0), height: Math.abs(y1 - y0)}
  const offCentre = Math.abs((x1 - x0) * (box.y - y0) - (y1 - y0) * (box.x - x0))
  return overlap(box, bounds) && offCentre <= (bounds.width * box.height + bounds.height * box.width) / 2
}

// Whether a name would seem to belong to one of the other points.
function isAstray(box, own, others) {
  const distance = ({x, y}) => Math.hypot(x - box.x, y - box.y)
  return others.some(other => distance(other) < distance(own) - 1)
}

class LabelPlacer {
  constructor(width, height, points, strokes) {
    Object.assign(this, {width, height, points, strokes, placed: []})
  }

  // The best spot for a label that must be shown, on its side if that is free, or else anywhere around its point.
  place(label, side, others = []) {
    const around = () => DISTANCES.flatMap(distance => DIRECTIONS.map(each => [boxBeside(label, each, distance), distance]))
    const nudged = box => NUDGES.map(nudge => [{...box, y: box.y + nudge}, 6 * Math.abs(nudge)])
    let best = null
    const consider = spots => spots.forEach(([spot, distance]) => {
      const box = this.slidInside(spot)
      const cost = this.cost(box) + COSTS.distance * distance + COSTS.astray * isAstray(box, label, others)
      if (best === null || cost < best.cost) best = {box, cost}
    })
    if (side) consider(nudged(boxBeside(label, SIDES[side], DISTANCES[0])))
    if (!side || this.placed.some(other => overlap(best.box, other))) consider(around())
    this.placed.push(best.box)
    return best.box
  }

  // One fixed spot for a label that had better vanish than wander from step to step.
  placeIfFree(label, direction, others) {
    const box = boxBeside(label, direction, DISTANCES[0])
    if (this.isOutside(box) || isAstray(box, label, others) || this.placed.some(other => overlap(box, other))) return null
    this.placed.push(box)
    return box
  }

  slidInside(box) {
    const margin = box.width / 2 + 2
    return {...box, x: Math.max(margin, Math.min(this.width - margin, box.x))}
  }

  isOutside({x, y, width, height}) {
    return x < width / 2 || x > this.width - width / 2 || y < height / 2 || y > this.height - height / 2
  }

  cost(box) {
    const count = (things, hits) => things.reduce((sum, thing) => sum + hits(box, thing), 0)
    return COSTS.outside * this.isOutside(box) + COSTS.label * count(this.placed, overlap)
      + COSTS.point * Math.min(3, count(this.points, overlap))
      + COSTS.line * Math.min(3, count(this.strokes, crosses))
  }
}
