// Joins the board to the server, which runs the traces and draws their frames on request.
const FETCH = {around: 20, lowWater: 6, restMs: 150, mostKept: 2000}
const DRAG_MS = 30

// Frames near the shown one are fetched ahead, so that a step waits for nothing.
class FetchedFrames {
  constructor(send) {
    Object.assign(this, {send, kept: new Map(), isWaiting: false, rest: null})
  }

  reset({id, count, frames}) {
    Object.assign(this, {id, count, kept: new Map(frames), isWaiting: false, isFresh: true})
  }

  receive({id, frames}) {
    if (id !== this.id) return
    if (this.kept.size > FETCH.mostKept) this.kept.clear()
    for (const [index, frame] of frames) this.kept.set(index, frame)
    this.isWaiting = false
  }

  get(index) {
    return this.kept.get(index)
  }

  missing(indices) {
    return [...new Set(indices)].filter(index => index >= 0 && index < this.count && !this.kept.has(index))
  }

  want(index) {
    const around = reach => Array.from({length: reach}, (_, i) => [index + i + 1, index - i - 1]).flat()
    const fetchAround = () => this.fetch([...around(FETCH.around), 0, 1, this.count - 1])
    clearTimeout(this.rest)
    if (!this.kept.has(index)) {
      this.isFresh = true
      return this.fetch([index, index - 1])
    }
    // A slider or the scrubber on the move makes neighbours useless: wait until it rests.
    if (this.isFresh) this.rest = setTimeout(fetchAround, FETCH.restMs)
    else if (this.missing(around(FETCH.lowWater)).length) fetchAround()
    this.isFresh = false
  }

  fetch(wanted) {
    const indices = this.missing(wanted)
    if (this.isWaiting || !indices.length) return
    this.isWaiting = true
    this.send({type: "frames", id: this.id, indices})
  }
}

// Sends in order, but of a drag's many positions only the newest every few milliseconds.
function sender(model) {
  let [pending, pause] = [null, null]
  function flush() {
    pause = pending && setTimeout(flush, DRAG_MS)
    if (pending) model.send_msg(pending)
    pending = null
  }
  return message => {
    if (["move", "grip", "place"].includes(message.type) && (!pending || pending.type === message.type)) {
      pending = message
      if (!pause) flush()
    } else {
      if (pending) model.send_msg(pending)
      pending = null
      model.send_msg(message)
    }
  }
}

function showCourse(board, chapters, send) {
  const lessons = chapters.flatMap(([, members]) => members)
  const open = lesson => {
    toggle(false)
    if (lesson) send({type: "lesson", name: lesson.name})
  }
  const toggle = isOpen => board.part("menu").ariaExpanded = isOpen
  const links = lessons.map((lesson, i) => {
    const link = element("a", {href: `?lesson=${lesson.name}`}, element("b", {}, `${i + 1}`), lesson.title)
    link.onclick = event => {
      if (event.ctrlKey || event.metaKey) return
      event.preventDefault()
      open(lesson)
    }
    return link
  })
  board.part("course").append(...chapters.flatMap(([title, members]) => [
    element("h3", {}, title), ...members.map(lesson => links[lessons.indexOf(lesson)]),
  ]))
  board.part("menu").onclick = () => toggle(board.part("menu").ariaExpanded !== "true")
  board.root.addEventListener("pointerdown", ({target}) => target.closest("nav, .menu") || toggle(false))
  board.keyHandlers.push(({key}) => key === "Escape" && toggle(false))

  return name => {
    const here = lessons.findIndex(lesson => lesson.name === name)
    links.forEach((link, i) => link.ariaCurrent = i === here ? "page" : null)
    board.part("number").textContent = `${here + 1} of ${lessons.length}`
    for (const [part, lesson] of [["previous", lessons[here - 1]], ["next", lessons[here + 1]]]) {
      Object.assign(board.part(part), {ariaDisabled: !lesson, title: lesson?.title ?? "", onclick: () => open(lesson)})
    }
  }
}

export function render({model, view}) {
  const send = sender(model)
  const frames = new FetchedFrames(send)
  const models = [...view.model.references()]
  const figures = model.kit.views.map(name => models.find(each => each.name === name && each.renderers))
  let [opening, resting] = [null, null]
  const board = new Board(model.kit, figures, frames, () => {
    clearTimeout(resting)
    resting = setTimeout(() => send({type: "place", opening, index: board.player.index}), FETCH.restMs)
  })
  const editor = new Editor(board.views[0], board.part("main").lastElementChild, send)
  const markLesson = showCourse(board, model.course, send)
  model.get_child("figures").forEach((child, i) => board.views[i].box.lastElementChild.append(child))
  for (const name of ["settings", "signal"]) board.part(name).append(model.get_child(name))
  for (const type of ["undo", "reset", "export"]) board.part(type).onclick = () => send({type})
  board.keyHandlers.push(({key, ctrlKey, metaKey}) => {
    if (key === "z" && (ctrlKey || metaKey)) return send({type: "undo"}), true
    return ["Delete", "Backspace"].includes(key) && editor.delete()
  })

  function load() {
    if (!model.run) return
    const run = JSON.parse(model.run)
    const isNew = run.opening !== opening
    opening = run.opening
    frames.reset(run)
    board.load(run, isNew ? run.place ?? Infinity : undefined)
    editor.select(isNew ? null : editor.selected)
    markLesson(run.story.name)
    board.part("undo").ariaDisabled = !run.can_undo
    board.root.classList.add("ready")
  }

  model.on("run", load)
  model.on("msg:custom", ({type, text, name, index}) => {
    if (type === "file") return download(name, new Blob([text], {type: "text/html"}))
    if (type === "select") return editor.select(index)
    frames.receive(JSON.parse(text))
    board.player.show()
  })
  model.on("after_render", () => {
    board.followTheme()
    load()
  })
  return board.root
}
