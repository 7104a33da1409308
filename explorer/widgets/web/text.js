// Paragraphs of plain text. An error is announced as soon as it appears.
export function render({model}) {
  const frame = document.createElement("div")
  function update() {
    frame.dataset.tone = model.tone
    frame.role = model.tone === "error" && model.lines.length ? "alert" : null
    frame.replaceChildren(
      ...model.lines.map(textContent => Object.assign(document.createElement("p"), {textContent})),
    )
  }
  model.on(["lines", "tone"], update)
  update()
  return frame
}
