// Starts the board in a saved page, which carries every frame for a few settings of the options.
async function unpacked(text) {
  const bytes = Uint8Array.from(atob(text), each => each.charCodeAt(0))
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json()
}

class SavedFrames {
  get(index) {
    const withMarks = frame => ({...frame, marks: frame.marks?.map(picture => picture.map(id => JSON.parse(this.marks[id])))})
    const frame = this.frames[index]
    return frame && {...withMarks(frame), question: frame.question && withMarks(frame.question)}
  }

  want() {}
}

// The pages of a course lie side by side. A lesson that was saved alone has no way out.
function pagesBeside(board) {
  const href = name => `${name ?? "index"}.html`
  return {href, open: name => location.assign(href(name) + (name && board().isPresenting ? "?present=1" : ""))}
}

async function startSaved() {
  const [main, saved] = [document.querySelector("main"), JSON.parse(document.getElementById("lesson").textContent)]
  const frames = new SavedFrames()
  const board = new Board(COURSE, frames, {pages: "course" in main.dataset ? pagesBeside(() => board) : null})
  // In a shadow root, as on the served page, so that the frame's styles stay out.
  main.attachShadow({mode: "open"}).append(element("style", {}, STYLES), board.root)
  board.followTheme()
  if (!saved) {
    addEventListener("pageshow", () => board.go(null)) // Back may bring the page from the cache, without the newest tick.
    return board.go(null)
  }

  const {stepper, reading} = board
  const {settings, labels} = saved
  const link = new URLSearchParams(location.search)
  const menus = Object.fromEntries(Object.keys(labels).map(name => [name, FIELDS.Choice(labels[name], value => choose(name, value))]))
  let setting = settings.find(each => Object.keys(each).every(name => each[name] === (link.get(name) ?? settings[0][name]))) ?? settings[0]
  const others = name => settings.filter(each => Object.keys(each).every(key => key === name || each[key] === setting[key]))

  async function load(place) {
    const wanted = setting
    const content = await unpacked(saved.packed[settings.indexOf(wanted)])
    if (wanted !== setting) return
    const story = JSON.parse(content.story)
    Object.assign(frames, {frames: content.frames, marks: content.marks})
    if (JSON.stringify(story) !== JSON.stringify(board.story)) board.tell(story)
    stepper.load(board.story, content.outline, place)
  }

  async function choose(name, value) {
    setting = others(name).find(each => each[name] === value)
    await load()
    board.go(board.index, reading.beat)
  }

  function offer(part, names) {
    const offered = names.filter(name => others(name).length > 1)
    for (const name of offered) {
      const texts = others(name).map(each => each[name]).sort((a, b) => a - b || 0)
      menus[name].show({choices: texts.map(text => [text, text]), value: setting[name]})
    }
    fillWith(board.part(part), offered.map(name => menus[name].node))
  }

  const number = (key, most) => HELPERS.clamp(parseInt(link.get(key)) || 1, 1, most) - 1
  await load(link.has("step") ? number("step", Infinity) : saved.place)
  board.onPart = () => {
    offer("part-options", reading.figure?.controls ?? [])
    offer("options", stepper.isShown ? saved.stepper : [])
  }
  board.onMove = () => {
    const changed = Object.entries(setting).filter(([name, text]) => text !== settings[0][name])
    const query = new URLSearchParams([...Object.entries(board.place), ...changed])
    try { history.replaceState(null, "", `?${query}`) } catch {} // A notebook's cell has no address.
  }
  const {parts} = board.story
  const stepping = link.has("step") ? parts.findIndex(part => part.figure === "stepper") : -1
  board.go(link.has("part") ? number("part", parts.length) : stepping < 0 ? saved.part : stepping)
  board.present(link.has("present"))
}

startSaved()
