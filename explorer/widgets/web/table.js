// A table of plain text. It scrolls within its own box, so new rows move nothing else.
function row(tag, cells) {
  const line = document.createElement("tr")
  for (const text of cells) line.appendChild(document.createElement(tag)).textContent = text
  return line
}

export function render({model}) {
  const frame = Object.assign(document.createElement("div"), {className: "frame"})
  const caption = Object.assign(document.createElement("div"), {className: "caption"})
  const box = Object.assign(document.createElement("div"), {className: "box", tabIndex: 0})
  const table = box.appendChild(document.createElement("table"))
  const [head, body] = [table.createTHead(), table.createTBody()]
  table.ariaLabel = model.label
  frame.append(caption, box)

  function update() {
    if (!model.content) return
    const content = JSON.parse(model.content)
    caption.textContent = content.caption
    head.replaceChildren(row("th", content.header))
    body.replaceChildren(...content.rows.map(cells => row("td", cells)))
  }
  model.on("content", update)
  update()
  return frame
}
