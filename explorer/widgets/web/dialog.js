// A modal dialog around other components, in the look of a form's dialogs.
const MARKUP = `
  <h2></h2>
  <div class="column">
    <button type="button" class="quiet close" aria-label="Close">×</button>
    <button type="button" class="main end">Done</button>
  </div>`

export function render({model}) {
  const dialog = Object.assign(document.createElement("dialog"), {innerHTML: MARKUP, ariaLabel: model.title})
  dialog.style.width = `${model.most_width}px`
  dialog.querySelector("h2").textContent = model.title
  dialog.querySelector(".close").after(model.get_child("body"))
  for (const button of dialog.querySelectorAll("button")) button.onclick = () => dialog.close()
  dialog.onpointerdown = event => {
    const {offsetX: x, offsetY: y} = event
    const isOutside = x < 0 || y < 0 || x > dialog.offsetWidth || y > dialog.offsetHeight
    if (event.target === dialog && isOutside) dialog.close()
  }

  let obeyed = 0
  function update() {
    if (obeyed === model.openings || !dialog.isConnected) return
    obeyed = model.openings
    if (obeyed > 0) dialog.showModal()
    else dialog.close()
  }
  model.on("openings", update)
  model.on("after_render", update)
  return dialog
}
