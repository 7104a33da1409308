// A one-line text box. What is being typed stays, whatever the page shows in it meanwhile.
export function render({model}) {
  const field = document.createElement("fieldset")
  const name = document.createElement("legend")
  const input = Object.assign(document.createElement("input"), {type: "text", spellcheck: false})
  field.role = "none"
  name.ariaHidden = "true"
  field.append(name, input)

  let isTyping = false
  function commit() {
    if (!isTyping) return
    isTyping = false
    model.value = input.value
  }
  input.oninput = () => { isTyping = true }
  input.onkeydown = event => { if (event.key === "Enter") commit() }
  input.onblur = commit

  function update() {
    input.ariaLabel = name.textContent = model.label
    if (!isTyping) input.value = model.value
  }
  model.on(["label", "value"], update)
  update()
  return field
}
