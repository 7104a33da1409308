// The result in one line. Text only, and changed in place, so that no plot is laid out again.
const PATIENCE_MS = 600

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), {className, textContent: text})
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
    const {tone, main, more, offer} = model.content
    status.dataset.tone = tone
    facts.replaceChildren(...main.map(text => element("span", "fact", text)))
    details.replaceChildren(...more.map(text => element("span", "detail", text)))
    details.title = more.join(" · ")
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
