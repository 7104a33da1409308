// Shows a visit's notices as plain text, and keeps the address bar in step with its state.
const NOTICE_LIFE_MS = 10000
const ADDRESS_PAUSE_MS = 350 // Safari refuses more than 100 changes of address in 30 s.
const SIGNS = {info: "i", warning: "!", error: "!"}

function noticeElement({text, level}) {
  const notice = document.createElement("div")
  notice.className = `notice ${level}`
  notice.dataset.sign = SIGNS[level]
  if (level === "error") notice.role = "alert"
  const words = document.createElement("span")
  words.textContent = text
  const close = document.createElement("button")
  close.ariaLabel = "Dismiss"
  close.onclick = () => notice.remove()
  notice.append(words, close)
  if (level === "info") setTimeout(() => notice.remove(), NOTICE_LIFE_MS)
  return notice
}

function showNotices(model, list) {
  const shown = new Map()
  function update() {
    const current = new Set(model.notices.map(notice => notice.id))
    for (const [id, element] of shown) {
      if (current.has(id)) continue
      element.remove()
      shown.delete(id)
    }
    for (const notice of model.notices) {
      if (!shown.has(notice.id)) shown.set(notice.id, list.appendChild(noticeElement(notice)))
    }
  }
  model.on("notices", update)
  update()
}

function followAddress(model) {
  const place = address => new URLSearchParams(address).get(model.history_key)
  let pause = null, waiting = null, shown = null
  function write(address, how = "replaceState") {
    if (linkTo(address) !== location.search + location.hash) {
      history[how](null, "", location.pathname + linkTo(address))
    }
    waiting = null
    clearTimeout(pause)
    pause = setTimeout(() => { pause = null; flush() }, ADDRESS_PAUSE_MS)
  }
  const flush = () => waiting !== null && write(waiting)
  function update() {
    if (shown !== null && place(model.address) !== shown) {
      flush()
      write(model.address, "pushState")
    } else {
      waiting = model.address
      if (pause === null) flush()
    }
    shown = place(model.address)
  }
  model.on("address", update)
  if (model.address) update()

  addEventListener("popstate", () => {
    waiting = shown = null
    if (model.history_key) model.send_msg(currentAddress())
    else location.reload()
  })
}

function followLinks(model) {
  model.on("destination", () => {
    const [path, address] = model.destination.url.split("?")
    const url = path + linkTo(address)
    // A browser that blocks the new tab gets the page in this one.
    if (window.open(url) === null) location.assign(url)
  })
}

export function render({model}) {
  const list = document.createElement("div")
  Object.assign(list, {className: "notices", role: "log", ariaLabel: "Notices"})
  showNotices(model, list)
  followAddress(model)
  followLinks(model)
  return list
}
