// The result in one line. Text only, and changed in place.
const PATIENCE_MS = 600

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), {className, textContent: text})
}

function detail([words, colour, dash]) {
  const made = element("span", "detail", words)
  if (colour) {
    const key = element("span", "key")
    key.style.borderTop = `2px ${dash === "dashdot" ? "dashed" : dash} ${colour}`
    made.prepend(key)
  }
  return made
}

function line(details) {
  const made = element("div", "line")
  made.append(...details.map(detail))
  return made
}

export function render({model}) {
  const facts = element("div", "facts")
  const details = element("div", "details")
  const remedy = element("button", "remedy")
  const progress = element("div", "progress")
  const status = element("div", "status")
  const frame = element("div", "frame")
  status.role = "status"
  progress.role = "progressbar"
  progress.ariaLabel = "Fitting"
  remedy.onclick = () => model.send_msg("remedy")
  status.append(facts, details)
  frame.append(status, remedy, progress)

  let timer = null
  function update() {
    const {tone, main, more, caveats, offer} = model.content
    status.dataset.tone = tone
    facts.replaceChildren(...main.map(text => element("span", "fact", text)))
    details.replaceChildren(...more.map(line), ...caveats.map(text => element("div", "caveat", text)))
    // While a control moves, lines come and go; each new height would lay the plots out again.
    frame.style.minHeight = model.busy ? frame.style.minHeight : ""
    if (!model.busy) requestAnimationFrame(() => { frame.style.minHeight = `${frame.offsetHeight}px` })
    remedy.textContent = offer
    remedy.hidden = !offer
    // A screen reader waits for the end of a drag, and only long work shows the bar.
    status.ariaBusy = model.busy
    progress.hidden = true
    clearTimeout(timer)
    if (model.busy) timer = setTimeout(() => { progress.hidden = false }, PATIENCE_MS)
  }
  model.on(["content", "busy"], update)
  update()
  return frame
}
