// Keeps the elements in step with the server's description, changing them in place.
const DOWNLOAD_LIFE_MS = 60000

function save({name, type, content}) {
  const href = URL.createObjectURL(new Blob([content], {type}))
  element("a", {href, download: name}).click()
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS)
}

// Text that is being typed has an undo of its own, and a dialog hides what would change.
function pressByKeys(form, event) {
  const path = event.composedPath()
  const isBusy = path[0].isTyping || path.some(node => node.matches?.("dialog, [role=dialog]"))
  if (!(event.ctrlKey || event.metaKey) || event.altKey || isBusy) return
  const keys = `${event.shiftKey ? "Shift+" : ""}${event.key.toUpperCase()}`
  const button = form.querySelector(`[data-keys~="${CSS.escape(keys)}"]`)
  if (!button) return
  event.preventDefault()
  button.onclick() // even if it still looks disabled: the server may be a step ahead
}

export function render({model}) {
  const form = element("div", {className: "form"})
  let [serial, heard] = [0, 0]
  function send(key, value = null, gesture = null) {
    model.send_msg({serial: ++serial, key, value, gesture})
    return serial
  }

  function make(part) {
    let sent = 0
    const made = {}
    const link = {
      send: (value, gesture) => { sent = send(made.part.key ?? made.part.label, value, gesture) },
      isAhead: () => sent > heard,
      press: send,
      fill,
    }
    const [el, update] = PARTS[part.type](link, part)
    return Object.assign(made, {el, update})
  }

  // An element that stays is never moved, since it would lose the focus or a drag.
  function fill(parent, parts) {
    const [old, shown] = [parent.shown ?? new Map(), new Map()]
    parts.forEach((part, index) => {
      const id = `${part.type} ${part.key ?? part.label ?? index}`
      shown.set(id, Object.assign(old.get(id) ?? make(part), {part}))
    })
    for (const [id, {el}] of old) {
      if (shown.has(id)) continue
      if (el.open) Object.assign(el, {onclose: null}).close() // which hands the focus back
      el.remove()
    }
    parent.shown = shown
    let index = 0
    for (const made of shown.values()) {
      const next = parent.children[index++]
      if (next !== made.el) parent.insertBefore(made.el, next ?? null)
      const text = JSON.stringify(made.part)
      if (text !== made.text || made.part.type !== "text") made.update(made.part)
      made.text = text
    }
  }

  function update() {
    if (!model.content) return
    const content = JSON.parse(model.content)
    heard = content.heard
    serial = Math.max(serial, heard)
    fill(form, content.parts)
  }
  model.on("content", update)
  model.off("msg:custom", save)
  model.on("msg:custom", save)
  addEventListener("keydown", event => form.isConnected && pressByKeys(form, event))
  update()
  return form
}
