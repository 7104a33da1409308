// The lesson on the screen, and the way through its parts.
const SURFACES = ["ink", "muted", "paper", "rule", "grid", "font"]

// Whether the focused control needs this key for itself.
function keepsKey(event) {
  const path = event.composedPath().filter(each => each instanceof Element)
  const [target] = path
  if (path.some(each => each.matches("dialog, [role=presentation], [role=dialog], [role=menu], [role=listbox]"))) return true
  if (!target || target.dataset.part === "scrub" || event.key.startsWith("Page")) return false
  if (target.matches("button, a, summary, [type=checkbox]")) return event.key === " "
  return target.matches("input, select, textarea")
}

class Board {
  // `send` reaches the server, if there is one. `pages` has href(name) and open(name) for the other
  // lessons, if there are any; the name of the contents is null.
  constructor(course, frames, {send = null, pages = null}) {
    Object.assign(this, {send, pages, isLive: Boolean(send), surfaces: {}, onMove: () => {}, onPart: () => {}})
    this.root = element("div", {className: this.isLive ? "board" : "board offline", innerHTML: KIT.markup, tabIndex: -1, board: this})
    this.parts = Object.fromEntries([...this.root.querySelectorAll("[data-part]")].map(each => [each.dataset.part, each]))
    this.views = ["main", "second", "third"].map(name => new View(this.part(name), this.surfaces))
    this.checkBelow = pointBelow(this.part("more"), [this.part("prose"), this.root])
    this.stepper = new Stepper(this, frames)
    this.reading = new Reading(this)
    this.contents = new Contents(this, course)
    this.keyHandlers = [event => this.turn(event), event => this.stepper.isShown && this.stepper.player.press(event)]
    this.part("onward").onclick = () => this.onward()
    this.part("backward").onclick = () => this.backward()
    this.part("contents-button").onclick = () => pages.open(null)
    this.part("contents-button").hidden = !pages
    this.part("present").onclick = () => {
      this.present(!this.isPresenting)
      if (this.isPresenting && document.fullscreenEnabled) document.documentElement.requestFullscreen().catch(() => {})
    }
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.present(false))
    this.part("image").onclick = () => {
      const {isShown, player} = this.stepper
      const name = `${this.story.name}-${isShown ? `step-${player.index + 1}` : `part-${this.index + 1}`}.png`
      saveImage(name, this.views, this.part(isShown ? "caption" : "heading").textContent, this.surfaces)
    }
    document.addEventListener("keydown", event => this.press(event))
    // After the mouse has used a button or a slider, space and the arrows drive the player again.
    const release = () => this.root.focus({preventScroll: true})
    const isSpent = () => this.root.getRootNode().activeElement?.matches(".layout :is(button, a, [type=range], [type=checkbox]):not([data-handle])")
    this.root.addEventListener("pointerup", () => setTimeout(() => isSpent() && release()), true)
    this.part("speed").onchange = ({target}) => target.matches(":hover") && release()
    new ResizeObserver(() => this.fitWords()).observe(this.root)
    new MutationObserver(() => this.followTheme()).observe(document.documentElement, {attributeFilter: ["data-theme"]})
  }

  part(name) {
    return this.parts[name]
  }

  get isPresenting() { return this.root.classList.contains("presenting") }
  get isWide() { return this.root.scrollHeight <= this.root.clientHeight }

  // Call once the board is in the page, and whenever the theme changes.
  followTheme() {
    const style = getComputedStyle(this.root)
    for (const name of SURFACES) this.surfaces[name] = style.getPropertyValue(`--${name}`).trim()
    this.views.forEach(view => view.redraw())
  }

  fitWords() {
    if ((this.index ?? null) === null) return
    if (this.stepper.isShown) shrinkToFit(this.part("caption").parentElement)
    else if (this.isPresenting) this.reading.fit()
    this.checkBelow()
  }

  tell(story) {
    if (story.name !== this.story?.name) this.showPictures([])
    this.story = story
    this.reading.load(story)
    this.part("title").textContent = story.title
    this.part("dots").replaceChildren(...story.parts.map(({title}, i) => {
      return element("button", {type: "button", title, ariaLabel: `Part ${i + 1}: ${title}`, onclick: () => this.go(i)})
    }))
  }

  openLesson(name) {
    this.pages.open(name)
  }

  // As the keys of a link.
  get place() {
    const {stepper, index, isPresenting} = this
    return {...stepper.isShown ? {step: stepper.player.index + 1} : {part: index + 1}, ...isPresenting && {present: 1}}
  }

  // To the part with this index, or with null to the contents.
  go(index, beat = 0) {
    const {name: lesson = "", parts = []} = this.story ?? {}
    const part = parts[index]
    const isMove = index !== this.index || lesson !== this.root.dataset.lesson
    this.index = index
    Object.assign(this.root.dataset, {lesson, mode: !part ? "contents" : part.figure === "stepper" ? "stepper" : "part"})
    this.root.classList.add("ready")
    if (part) this.reading.open(index, beat)
    else this.contents.show()
    this.stepper.setShown(part?.figure === "stepper")
    if (part) this.showPlace()
    this.fitWords()
    if (index === parts.length - 1) this.contents.finish(lesson)
    if (!part) this.present(false)
    if (isMove) this.root.scrollTop = this.part("prose").scrollTop = 0
    this.onPart()
    this.onMove()
  }

  showPlace() {
    const {index, story: {name, parts}, reading: {beat, beats}} = this
    this.part("number").textContent = `part ${index + 1} of ${parts.length}`
    for (const [i, dot] of [...this.part("dots").children].entries()) dot.ariaCurrent = i === index ? "step" : null
    const isEnd = index === parts.length - 1 && beat === beats - 1
    const ending = this.contents.after(name) ? "Next lesson" : "Finish"
    Object.assign(this.part("onward"), {textContent: isEnd ? ending : beat < beats - 1 ? "Go on" : "Next", hidden: isEnd && !this.pages})
    this.part("backward").hidden = !index && !beat
  }

  onward() {
    const {index, story, reading} = this
    const next = this.contents.after(story.name)
    if (reading.beat < reading.beats - 1) reading.goToBeat(reading.beat + 1)
    else if (index < story.parts.length - 1) this.go(index + 1)
    else this.pages?.open(next?.name ?? null)
  }

  backward() {
    if (this.reading.beat) this.reading.goToBeat(this.reading.beat - 1)
    else if (this.index) this.go(this.index - 1, Infinity)
  }

  showPictures(pictures, ms) {
    this.part("lower").hidden = pictures.length < 2
    this.part("lower").style.flexGrow = pictures[1]?.axes.height ?? 0
    // One view's legend changes the room of the others, so all are laid out before any is drawn.
    this.views.forEach((view, i) => view.take(pictures[i], ms))
    this.views.forEach(view => view.redraw())
    this.part("lower").tabIndex = this.part("lower").scrollWidth > this.part("lower").clientWidth ? 0 : -1
    this.checkBelow()
  }

  present(isOn) {
    if (isOn === this.isPresenting) return
    if (!isOn && document.fullscreenElement) document.exitFullscreen()
    this.root.classList.toggle("presenting", isOn)
    this.part("present").ariaPressed = isOn
    this.views.forEach(view => view.redraw())
    this.fitWords()
    this.onMove()
  }

  press(event) {
    if (event.defaultPrevented || event.altKey || keepsKey(event) || (this.index ?? null) === null) return
    if (this.keyHandlers.some(handler => handler(event))) event.preventDefault()
  }

  // A clicker's two keys go through everything: beats, steps and parts. True if the key was used.
  turn({key, ctrlKey, metaKey}) {
    const {isShown, player} = this.stepper
    if (key === "Escape" && this.isPresenting) return this.present(false), true
    const way = {PageDown: 1, PageUp: -1, ...!isShown && {ArrowRight: 1, ArrowLeft: -1}}[key]
    if (!way || ctrlKey || metaKey) return false
    if (way > 0) isShown && (player.asking || player.index < player.count - 1) ? player.actions.forward() : this.onward()
    else isShown && player.index ? player.actions.back() : this.backward()
    return true
  }
}
