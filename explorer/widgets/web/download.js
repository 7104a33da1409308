// Hands a file that the server has made to the browser's downloads.
const KEEP_MS = 60000

function save({name, type, content}) {
  const href = URL.createObjectURL(new Blob([content], {type}))
  Object.assign(document.createElement("a"), {href, download: name}).click()
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS)
}

export function render({model}) {
  // A dialog renders anew each time it opens, and Panel keeps the earlier listeners.
  model.off("msg:custom", save)
  model.on("msg:custom", save)
  return document.createElement("span")
}
