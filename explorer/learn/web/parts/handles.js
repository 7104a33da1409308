// The things that the reader moves, picks and presses. Each works by pointer, touch and keyboard.
const isSpan = value => typeof value === "object"

function snapped(value, {low, high, step}) {
  const stop = low + step * Math.round((HELPERS.clamp(value, low, high) - low) / step)
  return Math.abs(stop) < 1e-9 * step ? 0 : Number(Math.min(stop, high).toPrecision(12))
}

function placeOn(view, target, x, y) {
  const at = view.toPixels(plotted(view.axes.x, x), plotted(view.axes.y, y))
  const {left, top, width, height} = view.frame
  Object.assign(target.style, {left: `${left + HELPERS.clamp(at.x, 0, width)}px`, top: `${top + HELPERS.clamp(at.y, 0, height)}px`})
}

// Handles may overlap, above all on a phone: a press is meant for the one whose centre is nearest.
function meantBy({clientX, clientY, currentTarget: {parentNode, classList}}) {
  const distance = handle => {
    const {left, top, width, height} = handle.getBoundingClientRect()
    return Math.hypot(left + width / 2 - clientX, top + height / 2 - clientY)
  }
  return [...parentNode.getElementsByClassName(classList[0])].sort((a, b) => distance(a) - distance(b))[0]
}

// Each adds its elements to the page, and returns the function that shows a value on them.
const HANDLES = {
  Grip(work, name, grip) {
    const view = work.views[grip.view]
    const free = ["x", "y"].filter(axis => isSpan(grip[axis]))
    const knob = element("div", {className: `grip along-${free.join("")}`, role: "slider", tabIndex: 0, ariaLabel: grip.label})
    knob.dataset.handle = name
    knob.style.color = cssColour(KIT.looks[grip.role].colour)
    const point = () => ({...grip, ...Object.fromEntries(free.map((axis, i) => [axis, [work.state[name]].flat()[i]]))})
    function moveTo(at) {
      const values = free.map(axis => snapped(at[axis], grip[axis]))
      work.set(name, free.length > 1 ? values : HELPERS.clamp(values[0], ...work.room(name, grip[free[0]].step)))
    }
    knob.onpointerdown = event => {
      if (meantBy(event) !== knob) return meantBy(event).onpointerdown(event)
      event.preventDefault() // or the grip on top would take the focus
      knob.focus({preventScroll: true, focusVisible: false})
      knob.setPointerCapture(event.pointerId)
      const {left, top, width, height} = knob.getBoundingClientRect()
      const [across, down] = [event.clientX - left - width / 2, event.clientY - top - height / 2]
      knob.onpointermove = ({clientX, clientY}) => {
        const at = view.pointer({clientX: clientX - across, clientY: clientY - down})
        moveTo(Object.fromEntries(free.map(axis => [axis, view.axes[axis].log ? 10 ** at[axis] : at[axis]])))
      }
    }
    knob.onlostpointercapture = () => knob.onpointermove = null
    knob.onkeydown = event => {
      const keys = {ArrowLeft: ["x", -1], ArrowRight: ["x", 1], ArrowDown: ["y", -1], ArrowUp: ["y", 1], Home: ["x", -1e9], End: ["x", 1e9]}
      if (!keys[event.key] || event.altKey) return
      event.preventDefault()
      const [wanted, steps] = keys[event.key]
      const axis = free.includes(wanted) ? wanted : free[0]
      moveTo({...point(), [axis]: point()[axis] + steps * grip[axis].step * (event.shiftKey ? 10 : 1)})
    }
    view.surface.querySelector(".handles").append(knob)
    return value => {
      const {low, high} = grip[free[0]]
      const text = work.result.spoken?.[name] ?? [value].flat().map(each => HELPERS.number(each, 5)).join(", ")
      Object.assign(knob, {ariaValueMin: low, ariaValueMax: high, ariaValueNow: [value].flat()[0], ariaValueText: text})
      placeOn(view, knob, ...work.result.at?.[name] ?? [point().x, point().y])
    }
  },

  Picks(work, name, {labels, x, y, most, view}) {
    const spots = labels.map((ariaLabel, i) => element("button", {type: "button", className: "spot", ariaLabel, title: ariaLabel, onclick(event) {
      if (event.detail && meantBy(event) !== this) return meantBy(event).click()
      const picked = work.state[name]
      work.set(name, picked.includes(i) ? picked.filter(each => each !== i) : [...picked, i].slice(-(most ?? Infinity)), true)
    }}))
    spots.forEach(spot => spot.dataset.handle = name)
    work.views[view].surface.querySelector(".handles").append(...spots)
    return picked => {
      // Spots shrink so that none covers its neighbour.
      const places = x.map((_, i) => work.views[view].toPixels(...[["x", x], ["y", y]].map(([axis, all]) => plotted(work.views[view].axes[axis], all[i]))))
      const gap = Math.min(...places.slice(1).map((at, i) => Math.hypot(at.x - places[i].x, at.y - places[i].y)))
      spots.forEach((spot, i) => {
        spot.ariaPressed = picked.includes(i)
        spot.style.setProperty("--size", `${HELPERS.clamp(gap, 12, 30)}px`)
        placeOn(work.views[view], spot, x[i], y[i])
      })
    }
  },

  Dial(work, name, {label, span}) {
    const slider = element("input", {type: "range", min: span.low, max: span.high, step: span.step, ariaLabel: label})
    const shown = element("span")
    slider.dataset.handle = name
    slider.oninput = () => work.set(name, Number(slider.value))
    work.tray.append(element("label", {className: "dial"}, label, slider, shown))
    return value => {
      slider.value = value
      shown.textContent = slider.ariaValueText = work.result.spoken?.[name] ?? HELPERS.number(value, 5)
    }
  },

  Buttons(work, name, {label, choices}) {
    const buttons = choices.map((text, i) => element("button", {type: "button", className: "outlined", onclick: () => work.set(name, i, true)}, text))
    buttons.forEach(button => button.dataset.handle = name)
    work.tray.append(element("div", {className: "buttons", role: "group", ariaLabel: label}, element("span", {}, label), ...buttons))
    return chosen => buttons.forEach((button, i) => button.ariaPressed = i === chosen)
  },
}

// One task: the state of its handles, and what its script makes of them.
class Work {
  constructor(task, script, axes, onChange) {
    Object.assign(this, {task, script, axes, onChange, hints: 0, shows: []})
    this.restart()
  }

  // Pure: {score, done, say, values, at, spoken} from the script, and the marks that it drew.
  judge(state) {
    const pens = this.axes.map(axes => new Pen(axes))
    const result = this.script(structuredClone(state), this.task.data, {main: pens[0], second: pens[1], third: pens[2]})
    return {...result, marks: pens.map(pen => pen.marks)}
  }

  take(state) {
    Object.assign(this, {state, result: this.judge(state)})
    this.isSolved ||= Boolean(this.result.done)
  }

  restart() {
    this.isSolved = false
    this.take(this.task.start)
  }

  set(name, value, isJump = false) {
    if (JSON.stringify(value) === JSON.stringify(this.state[name])) return
    this.take({...this.state, [name]: value})
    this.onChange(isJump)
  }

  // How far a grip may go between the grips before and after it.
  room(name, step) {
    const {handles} = this.task
    const next = Object.keys(handles).find(other => handles[other].after === name)
    const beside = (other, sign) => other ? Number((this.state[other] + sign * step).toPrecision(12)) : -sign * Infinity
    return [beside(handles[name].after, 1), beside(next, -1)]
  }

  attach(views, tray) {
    Object.assign(this, {views, tray})
    this.shows = Object.entries(this.task.handles).map(([name, handle]) => [name, HANDLES[handle.kind](this, name, handle)])
  }

  showHandles() {
    if (this.axes.every((_, i) => this.views[i].picture)) this.shows.forEach(([name, show]) => show(this.state[name]))
  }
}
