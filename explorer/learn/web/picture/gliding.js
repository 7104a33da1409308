// The pictures between two states. Marks of one shape, role and legend turn into each other in order.
const eased = t => t * t * (3 - 2 * t)
const mixed = (from, to, t) => from === null || to === null ? to : from + (to - from) * t

function keyed(marks) {
  const counts = new Map()
  return marks.map(mark => {
    const kind = `${mark.shape} ${mark.role} ${mark.legend} ${mark.shape === "labels" ? mark.side : ""}`
    counts.set(kind, (counts.get(kind) ?? 0) + 1)
    return {...mark, key: `${kind} ${counts.get(kind)}`}
  })
}

function markBetween(from, to, t) {
  if (!from) return {...to, opacity: t}
  const isPath = ["lines", "areas"].includes(to.shape) && ![...from.x, ...to.x].includes(null)
  if (to.shape === "cells" || !isPath && from.x.length !== to.x.length) return to
  // A path grows out of its last corner, or shrinks into it.
  const length = Math.max(from.x.length, to.x.length)
  const at = (column, i) => column[Math.min(i, column.length - 1)]
  const column = name => Array.from({length}, (_, i) => mixed(at(from[name], i), at(to[name], i), t))
  return {...to, x: column("x"), y: column("y")}
}

function pictureBetween(from, to, t) {
  const before = new Map(from.marks.map(mark => [mark.key, mark]))
  const marks = to.marks.map(mark => markBetween(before.get(mark.key), mark, t))
  to.marks.forEach(mark => before.delete(mark.key))
  const leaving = [...before.values()].filter(mark => mark.shape !== "labels")
  const scale = name => ({...to.axes[name], range: to.axes[name].range.map((end, i) => mixed(from.axes[name].range[i], end, t))})
  return {
    ...to,
    axes: {...to.axes, x: scale("x"), y: scale("y")},
    marks: [...leaving.map(mark => ({...mark, opacity: (mark.opacity ?? 1) * (1 - t)})), ...marks],
  }
}

function mayGlide(from, to) {
  const isAlike = from && ["x", "y"].every(name => from.axes[name].label === to.axes[name].label)
  return isAlike && !matchMedia("(prefers-reduced-motion: reduce)").matches
}
