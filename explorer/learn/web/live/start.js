// Starts the board on the served page.
export function render({model}) {
  const send = sender(model)
  const frames = new FetchedFrames(send)
  const pages = {href: name => `?lesson=${name}`, open(name) {
    board.root.ariaBusy = Boolean(name)
    return name ? send({type: "lesson", name}) : board.go(null)
  }}
  const board = new Board(JSON.parse(model.course), frames, {send, pages})
  board.present(new URLSearchParams(currentAddress()).has("present"))
  const {stepper} = board
  const address = new Address(board)
  const controls = new Controls(board, send, index => editor.select(index))
  const editor = new Editor(stepper, board.views[0], send, selected => Object.assign(controls, {selected}).show())
  let [run, told] = [null, null]

  board.root.append(model.get_child("overlay"))
  for (const type of ["undo", "reset", "file", "export"]) board.part(type).onclick = () => send({type, part: board.index})
  board.keyHandlers.push(({key, ctrlKey, metaKey}) => {
    if (key === "z" && (ctrlKey || metaKey)) return send({type: "undo"}), true
    return ["Delete", "Backspace"].includes(key) && editor.delete()
  })
  board.onPart = () => controls.show(run.controls)
  board.onMove = () => {
    address.update(run)
    if (stepper.isShown) send({type: "place", opening: run.opening, index: stepper.player.index})
  }

  // The story and the run may arrive in either order.
  function load() {
    if (!model.run || !model.story || !board.surfaces.font) return
    const next = JSON.parse(model.run)
    const story = model.story === told ? board.story : JSON.parse(model.story)
    const [isNew, isRetold] = [next.opening !== run?.opening, model.story !== told]
    if (story.name !== next.lesson || next.id === run?.id && !isRetold) return
    ;[run, told] = [next, model.story]
    if (isNew) address.arrive(), stepper.setShown(false), board.root.ariaBusy = false
    if (isRetold) board.tell(story)
    frames.reset(run)
    stepper.load(story, run, isNew ? run.place ?? Infinity : undefined)
    if (isNew) board.go(run.part)
    else if (isRetold) board.go(board.index, board.reading.beat)
    else board.onPart(), address.update(run)
    editor.select(isNew ? null : editor.selected)
    board.part("undo").ariaDisabled = !run.can_undo
  }

  for (const name of ["run", "story"]) model.on(name, () => queueMicrotask(load))
  model.on("msg:custom", ({type, text, name}) => {
    if (type === "file") return download(name, new Blob([text]))
    if (type === "refused") return board.root.ariaBusy = false, controls.show()
    frames.receive(JSON.parse(text))
    stepper.player.show()
  })
  model.on("after_render", () => {
    board.followTheme()
    load()
  })
  return board.root
}
