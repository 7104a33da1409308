// Takes a chosen, dropped or pasted file.
const MARKUP = `
  <label class="drop">
    <input type="file" aria-label="Choose a file">
    <strong>Choose a file, or drop it here</strong>
    <span>CSV, text, Excel, JSON, npy, Parquet, WAV or saved work</span>
  </label>
  <div class="paste">
    <textarea aria-label="Pasted cells" placeholder="Or paste cells from a spreadsheet"></textarea>
    <button type="button">Read the text</button>
  </div>
  <div class="progress"><progress aria-label="Loading"></progress><span></span></div>`

// A dialog renders anew each time it opens, and Panel keeps the earlier listeners: so make one.
const senders = new WeakMap()

export function render({model}) {
  const frame = Object.assign(document.createElement("div"), {className: "frame"})
  frame.innerHTML = MARKUP
  const [drop, input, text, button, bar, stage] = [
    ".drop", "input", "textarea", "button", "progress", ".progress span",
  ].map(selector => frame.querySelector(selector))

  if (!senders.has(model)) senders.set(model, sender(model))
  const send = senders.get(model)
  const sendText = cells => send(new File([cells], "Pasted cells"))

  input.onchange = () => { send(input.files[0]); input.value = "" }
  drop.ondragover = event => { event.preventDefault(); drop.classList.add("over") }
  drop.ondragleave = () => drop.classList.remove("over")
  drop.ondrop = event => {
    event.preventDefault()
    drop.classList.remove("over")
    send(event.dataTransfer.files[0])
  }
  // A long paste would freeze the text box; the preview shows what came.
  text.onpaste = event => {
    event.preventDefault()
    text.value = ""
    sendText(event.clipboardData.getData("text/plain"))
  }
  text.oninput = update
  button.onclick = () => sendText(text.value)

  function update() {
    button.hidden = !text.value
    bar.parentElement.style.visibility = model.stage ? "visible" : "hidden"
    bar.value = model.fraction
    stage.textContent = `${model.stage} ${Math.round(100 * model.fraction)}%`
  }
  model.on(["stage", "fraction"], update)
  update()
  return frame
}
