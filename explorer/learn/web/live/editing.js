// Dragging, adding, deleting and selecting samples, and dragging a lesson's handles.
const REACH = 14 // Pixels within which a press takes hold.
const SLACK = {move: 3, sideways: 12} // Pixels before a press is a drag, and before it changes x.

class Editor {
  constructor(stepper, view, send, onSelect) {
    const {surface} = view
    Object.assign(this, {stepper, view, surface, send, onSelect, held: null, selected: null})
    // A swipe scrolls the page, unless it starts on something to drag.
    surface.addEventListener("touchstart", event => this.nearest(event.touches[0]) && event.preventDefault(), {passive: false})
    surface.onpointerdown = event => this.press(event)
    surface.onpointermove = event => this.held ? this.drag(event) : this.hover(event)
    surface.onpointerup = surface.onpointercancel = () => this.release()
    surface.ondblclick = event => this.addOrDelete(event)
  }

  pointer(event) {
    return this.view.pointer(event)
  }

  get isActive() {
    return this.stepper.isShown && this.view.picture?.samples === this.stepper.outline.samples
  }

  nearest(event) {
    if (!this.isActive) return null
    const {pixel} = this.pointer(event)
    const {marks, samples} = this.view.picture
    const handles = marks.filter(mark => mark.option).map(({x, y, option, along}) => ({x: x[0], y: y[0], option, along}))
    const within = things => things
      .map(thing => {
        const at = this.view.toPixels(thing.x, thing.y)
        return {...thing, distance: Math.hypot(at.x - pixel.x, at.y - pixel.y)}
      })
      .filter(thing => thing.distance <= REACH)
      .sort((a, b) => a.distance - b.distance)[0]
    return within(handles) ?? within(samples.x.map((x, index) => ({x, y: samples.y[index], index})))
  }

  hover(event) {
    this.surface.style.cursor = this.nearest(event) ? "grab" : ""
  }

  press(event) {
    if (event.button || !this.isActive) return
    const target = this.nearest(event)
    if (!target?.option) this.select(target?.index ?? null)
    if (!target) return
    this.held = {...target, from: this.pointer(event).pixel, moved: false, sideways: false}
    this.surface.setPointerCapture(event.pointerId)
    this.surface.style.cursor = "grabbing"
  }

  drag(event) {
    const {held} = this
    const at = this.pointer(event)
    held.moved ||= Math.hypot(at.pixel.x - held.from.x, at.pixel.y - held.from.y) > SLACK.move
    held.sideways ||= Math.abs(at.pixel.x - held.from.x) > SLACK.sideways
    if (!held.moved) return
    if (held.option) return this.send({type: "grip", option: held.option, value: at[held.along]})
    held.at = {x: held.sideways ? at.x : held.x, y: at.y}
    this.send({type: "move", index: held.index, x: held.sideways ? at.x : null, y: at.y})
    this.showSelection()
  }

  release() {
    if (this.held?.moved) this.send({type: "release"})
    this.held = null
    this.surface.style.cursor = ""
    this.showSelection()
  }

  addOrDelete(event) {
    if (!this.isActive) return
    const target = this.nearest(event)
    const {x, y, isInside} = this.pointer(event)
    if (target?.index !== undefined) this.delete()
    else if (!target && isInside) this.send({type: "add", x, y})
  }

  delete() {
    if (this.selected === null || !this.isActive) return false
    this.send({type: "delete", index: this.selected})
    this.select(null)
    return true
  }

  select(index) {
    this.selected = index
    if (index !== null) this.onSelect(index)
    this.showSelection()
  }

  // The frame around the selected sample follows the pointer at once, however long a trace takes.
  showSelection() {
    if (!this.isActive) return
    const {samples} = this.view.picture
    if (this.selected >= samples.x.length) this.selected = null
    const index = this.selected
    samples.selected = this.held?.at ?? (index === null ? null : {x: samples.x[index], y: samples.y[index]})
    this.view.redraw()
  }
}
