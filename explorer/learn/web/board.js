// The lesson on the screen: its words, its views and its player. Every text is set as text.
const SURFACES = ["ink", "muted", "paper", "font"]

// Whether the focused control needs this key for itself.
function keepsKey(event) {
  const path = event.composedPath().filter(each => each instanceof Element)
  const [target] = path
  if (path.some(each => each.matches("[role=presentation], [role=dialog], [role=menu], [role=listbox]"))) return true
  if (!target || target.dataset.part === "scrub") return false
  if (target.matches("button, a, [type=checkbox], [role=combobox]")) return event.key === " "
  return target.matches("input, select, textarea")
}

function focused() {
  let active = document.activeElement
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement
  return active
}

class Board {
  constructor(kit, figures, frames, onStep = () => {}) {
    this.kit = {...kit, surfaces: {}}
    this.root = element("div", {className: "board", innerHTML: kit.markup, tabIndex: -1})
    this.parts = Object.fromEntries([...this.root.querySelectorAll("[data-part]")].map(each => [each.dataset.part, each]))
    this.views = kit.views.map((name, i) => new View(figures[i], this.part(name), this.kit))
    this.player = new Player(this, frames, onStep)
    this.keyHandlers = [event => this.player.press(event)]
    this.part("image").onclick = () => {
      const name = `${this.story.name}-step-${this.player.index + 1}.png`
      saveImage(name, this.views, this.part("caption").textContent, this.kit.surfaces)
    }
    document.addEventListener("keydown", event => this.press(event))
    // After the mouse has used a button or a slider, space and the arrows drive the player again.
    const release = () => this.root.focus({preventScroll: true})
    const releases = ".board button, .board a, [type=range], [type=checkbox]"
    this.root.addEventListener("pointerup", () => setTimeout(() => focused()?.matches(releases) && release()), true)
    this.part("speed").onchange = ({target}) => target.matches(":hover") && release()
    new MutationObserver(() => this.followTheme()).observe(document.documentElement, {attributeFilter: ["data-theme"]})
  }

  part(name) {
    return this.parts[name]
  }

  press(event) {
    if (event.defaultPrevented || event.altKey || keepsKey(event)) return
    if (this.keyHandlers.some(handler => handler(event))) event.preventDefault()
  }

  // Call once the board is in the page, and whenever the theme changes.
  followTheme() {
    const style = getComputedStyle(this.root)
    for (const name of SURFACES) this.kit.surfaces[name] = style.getPropertyValue(`--${name}`).trim()
    this.views.forEach(view => view.redraw())
  }

  // Without a `place`, the player stays where it is.
  load(outline, place) {
    if (this.story?.name !== outline.story.name) this.tell(outline.story)
    this.views.forEach((view, i) => view.setUp(outline.axes[i], outline.legends[i], i ? null : outline.samples))
    this.part("lower").hidden = outline.axes.length < 2
    this.part("lower").style.flexGrow = outline.axes[1]?.height ?? 0
    this.player.load(outline, place)
  }

  tell(story) {
    this.story = story
    const each = (tag, texts) => texts.map(textContent => element(tag, {textContent}))
    for (const name of ["title", "question", "invariant", "cost", "source"]) this.part(name).textContent = story[name]
    this.part("explanation").replaceChildren(...each("p", story.explanation.split("\n\n")))
    this.part("tries").replaceChildren(...each("li", story.tries))
    this.part("pseudocode").replaceChildren(...story.pseudocode.map(line => {
      const item = element("li", {textContent: line.trim()})
      item.style.setProperty("--indent", `${line.search(/\S/)}ch`)
      return item
    }))
    this.part("predict").parentElement.hidden = !story.asks
  }

  showFrame({marks, values, caption, line}, verdict) {
    marks.forEach((picture, i) => this.views[i].draw(picture))
    const lead = verdict ? [element("strong", {className: verdict.isRight ? "right" : "wrong"}, verdict.text), " "] : []
    this.part("caption").replaceChildren(...lead, caption)
    this.part("choices").replaceChildren()
    this.part("values").replaceChildren(...values.flatMap(([name, value]) => [
      element("dt", {textContent: name}), element("dd", {textContent: value, title: value}),
    ]))
    for (const [i, item] of [...this.part("pseudocode").children].entries()) item.ariaCurrent = i === line ? "step" : null
  }

  showChoices(choices, choose) {
    this.part("choices").replaceChildren(...choices.map((textContent, i) => {
      return element("button", {type: "button", textContent, title: `Key ${i + 1}`, onclick: () => choose(i)})
    }))
  }
}
