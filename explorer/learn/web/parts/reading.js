// One part of a lesson: its words, its figure and its task. The HTML is the lesson's own; values are set as text.
const PART_GLIDE_MS = 750
const JUMP_GLIDE_MS = 300

class Reading {
  constructor(board) {
    Object.assign(this, {board, index: 0, beat: 0, work: null})
    const on = (name, action) => board.part(name).onclick = action
    on("hint", () => { this.work.hints += 1; this.showNotes() })
    on("answer", () => { this.work.take(this.work.task.answer); this.show(PART_GLIDE_MS) })
    on("again", () => { this.work.restart(); this.show(PART_GLIDE_MS) })
    const light = word => board.views.forEach(view => view.light(word?.dataset))
    for (const type of ["pointerover", "focusin"]) board.root.addEventListener(type, ({target}) => light(target.closest(".mark")))
    for (const view of board.views) view.onLayout = () => this.isDrawn && this.work?.showHandles()
  }

  load(story) {
    Object.assign(this, {story, scripts: scriptsOf(story.script), works: new Map()})
  }

  get part() { return this.story.parts[this.index] }
  get figure() { return this.story.figures[this.part.figure] }
  get beats() { return this.figure?.beats.length ?? 1 }
  get hints() { return Object.keys(this.part.notes).filter(name => name.startsWith("hint")) }

  open(index, beat = 0) {
    const {board} = this
    Object.assign(this, {index, isDrawn: false, legend: []})
    this.beat = Math.min(beat, this.beats - 1)
    const {title, text, notes, terms} = this.part
    board.part("heading").textContent = title
    board.part("text").innerHTML = text
    for (const name of ["try", "paper"]) {
      board.part(name).hidden = !notes[name]
      board.part(name).lastElementChild.innerHTML = notes[name] ?? ""
    }
    board.part("terms").hidden = !terms.length
    board.part("terms").replaceChildren("Look up:", ...terms.map(name => {
      return element("button", {type: "button", onclick: () => board.contents.lookUp(name)}, name)
    }))
    this.items = this.beats > 1 ? [...board.part("text").querySelectorAll("ol > li")] : []
    this.items.forEach((item, i) => item.onclick = () => this.goToBeat(i))
    this.offer()
    this.takeUpTask()
    this.show(PART_GLIDE_MS)
  }

  takeUpTask() {
    const {board, figure} = this
    board.root.querySelectorAll(".handles, [data-part=tray]").forEach(each => each.replaceChildren())
    const task = figure?.task
    if (task && !this.works.has(figure)) {
      const changed = isJump => {
        this.show(isJump ? JUMP_GLIDE_MS : 0)
        if (isJump && board.part("tray").hasChildNodes()) board.root.querySelector(".stage").scrollIntoView({block: "nearest"})
      }
      this.works.set(figure, new Work(task, this.scripts[task.script], figure.beats[0].axes, changed))
    }
    this.work = this.works.get(figure) ?? null
    this.work?.attach(board.views, board.part("tray"))
    board.part("readout").hidden = board.part("help").hidden = !task
  }

  offer() {
    const {board} = this
    board.part("offers").replaceChildren(...(this.figure?.offers ?? []).map(({label, url, file_name, text}) => {
      if (url) return element("a", {className: "outlined live", href: url, target: "_blank"}, label)
      const filled = () => text.replace(/{{(\w+)}}/g, (_, name) => this.work.result.values[name])
      const onclick = () => download(file_name, new Blob([filled()]))
      return element("button", {type: "button", className: "outlined", onclick}, label)
    }))
  }

  // With all that may yet appear, so that the words keep one size through the part.
  fit() {
    const [prose, done] = ["prose", "done"].map(name => this.board.part(name))
    const [hidden, shown] = [this.items.filter(item => item.hidden), [...done.childNodes]]
    hidden.forEach(item => item.hidden = false)
    done.innerHTML = this.part.notes.done ?? ""
    shrinkToFit(prose, ...prose.querySelectorAll(".math.block"))
    hidden.forEach(item => item.hidden = true)
    done.replaceChildren(...shown)
  }

  goToBeat(beat) {
    this.beat = beat
    this.show(PART_GLIDE_MS)
    this.board.showPlace()
    this.items[beat]?.scrollIntoView({block: "nearest"})
  }

  show(ms) {
    const {board, figure, work} = this
    this.items.forEach((item, i) => Object.assign(item, {hidden: i > this.beat, ariaCurrent: i === this.beat ? "step" : null}))
    this.showNotes()
    if (!figure) return
    const {axes, marks} = figure.beats[this.beat]
    const mentioned = mentionedIn(`${board.part("text").innerText} ${board.part("readout").textContent}`)
    if (!work) this.legend = []
    board.root.style.setProperty("--glide", `${ms}ms`)
    board.showPictures(axes.map((own, i) => ({
      axes: own, legend: this.legend, mentioned, samples: i ? null : figure.samples,
      marks: [...(work?.result.done && figure.solved || marks)[i], ...work?.result.marks[i] ?? []],
    })), ms)
    this.isDrawn = true
    work?.showHandles()
  }

  showNotes() {
    const {board, work, part: {notes}} = this
    const set = (name, html) => {
      const box = board.part(name)
      if (box.html === html) return
      box.innerHTML = box.html = html
      // On a phone the picture would move too, and maybe under a finger.
      if (html && name !== "readout") requestAnimationFrame(() => (board.isWide || name === "hints") && box.scrollIntoView({block: "nearest"}))
    }
    const {say, done} = work?.result ?? {}
    set("readout", notes[`say ${say}`] ?? (done ? "<p>Yes, that is it.</p>" : ""))
    set("hints", work && !work.isSolved ? this.hints.slice(0, work.hints).map(name => notes[name]).join("") : "")
    set("done", work?.isSolved ? notes.done ?? "" : "")
    board.part("readout").classList.toggle("met", Boolean(done))
    board.part("hint").hidden = !work || work.isSolved || work.hints >= this.hints.length
    board.part("answer").hidden = Boolean(done)
    board.part("again").hidden = !work || work.state === work.task.start
    board.part("onward").classList.toggle("waiting", Boolean(work) && !work.isSolved)
    this.fill()
  }

  fill() {
    const {board, figure, work} = this
    const valuesAt = beat => ({...figure?.values, ...Object.fromEntries(figure?.beats[beat].values ?? []), ...work?.result.values})
    for (const slot of board.root.querySelectorAll("[data-value]")) {
      const own = this.items.findIndex(item => item.contains(slot))
      const value = valuesAt(own < 0 ? this.beat : own)[slot.dataset.value]
      if (value === undefined) console.error(`{{${slot.dataset.value}}} has no value in “${this.part.title}”.`)
      slot.textContent = typeof value === "number" ? HELPERS.number(value) : value
    }
    for (const word of board.root.querySelectorAll(".mark")) word.style.setProperty("--mark", cssColour(KIT.looks[word.dataset.role].colour))
  }
}
