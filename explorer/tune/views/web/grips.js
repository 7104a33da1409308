// Grips are elements above the plot's canvas: they cost no model, and take a finger or a mouse.
const LEAST_HALF_PX = 14 // A tube can be thinner than a pixel, and must still be caught.
const LOOK = `
  .grips { position: absolute; overflow: hidden; pointer-events: none; font: 11px var(--font); }
  .grips > * { position: absolute; }
  [data-edge] { pointer-events: auto; touch-action: none; translate: -50% -50%; }
  .side { top: 50%; width: 12px; height: 100%; cursor: ew-resize; touch-action: pan-y; }
  .wall { width: 34px; height: 20px; cursor: ns-resize; }
  [data-edge]::after {
    content: ""; position: absolute; inset: 0; margin: auto; border-radius: 4px;
    background: #c28400; outline: 1px solid var(--paper);
  }
  .side::after { width: 6px; height: 24px; }
  .wall::after { width: 24px; height: 6px; }
  .name { top: 2px; padding: 0 3px; white-space: nowrap; color: var(--ink); background: var(--paper); }`

const div = className => Object.assign(document.createElement("div"), {className})

function overlay(model, plot) {
  const layer = div("grips")
  const look = Object.assign(document.createElement("style"), {textContent: LOOK})
  const shown = []

  function draggable(region, edge, className) {
    const grip = layer.appendChild(div(className))
    grip.dataset.edge = `${region} ${edge}`
    grip.title = edge === "start" || edge === "end" ? "Drag the region's end" : "Drag the tube's edge"
    grip.onpointerdown = down => {
      const [{size, halfPx}, gesture] = [shown[region], Math.random()]
      grip.setPointerCapture(down.pointerId)
      grip.onpointermove = ({clientX, clientY}) => {
        const x = plot.frame.x_scale.invert(clientX - plot.canvas_view.el.getBoundingClientRect().left)
        const outward = (clientY - down.clientY) * (edge === "top" ? -1 : 1)
        model.send_msg({region, edge, gesture, x, size, scale: 1 + outward / halfPx})
      }
    }
    grip.onlostpointercapture = () => { grip.onpointermove = null }
    return grip
  }

  function place() {
    const regions = JSON.parse(model.content)
    if (!regions.length && !shown.length) return
    if (!layer.isConnected) plot.shadow_el.append(look, layer)
    const {bbox: {left, top, width, height}, x_scale, y_scale} = plot.frame
    layer.style.cssText = `left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`
    for (const {parts} of shown.splice(regions.length)) parts.forEach(part => part.remove())
    regions.forEach(({start, end, size, name, x, y, half}, index) => {
      shown[index] ??= {parts: [
        layer.appendChild(div("name")),
        ...["start", "end"].map(edge => draggable(index, edge, "side")),
        ...["top", "bottom"].map(edge => draggable(index, edge, "wall")),
      ]}
      const middle = y_scale.compute(y)
      const halfPx = Math.max(middle - y_scale.compute(y + half) || 0, LEAST_HALF_PX)
      const [label, ...grips] = Object.assign(shown[index], {size, halfPx}).parts
      const xs = [start, end, x, x].map(each => x_scale.compute(each) - left)
      grips.forEach((grip, at) => {
        grip.style.left = `${Number.isFinite(xs[at]) ? xs[at] : -99}px`
        const wall = middle - top + (at === 2 ? -halfPx : halfPx)
        if (at > 1) grip.style.top = `${Math.min(Math.max(wall, 4), height - 4)}px`
      })
      label.textContent = name
      label.hidden = !(xs[1] > 0)
      label.style.left = `${Math.max(xs[0] || 0, 0) + 4}px`
    })
  }
  plot.repainted.connect(place)
  model.on("content", place)
  model.on("msg:custom", () => plot.el.scrollIntoView({block: "nearest"}))
  place()
}

export function render({model}) {
  function attach() {
    const page = Bokeh.documents[0]
    if (!page?.is_idle) return setTimeout(attach, 50)
    // Bokeh would take every swipe for a pan; one that goes up or down scrolls the page.
    for (const view of Bokeh.index.all_views()) {
      if (view.repainted) view.canvas_view.events_el.style.touchAction = "pan-y"
    }
    overlay(model, Bokeh.index.find_one(page.get_model_by_name("signal")))
  }
  attach()
  return document.createElement("span")
}
