// Hands a file that the server has made to the browser's downloads.
const KEEP_MS = 60000

export function render({model}) {
  model.on("msg:custom", ({name, type, content}) => {
    const href = URL.createObjectURL(new Blob([content], {type}))
    Object.assign(document.createElement("a"), {href, download: name}).click()
    setTimeout(() => URL.revokeObjectURL(href), KEEP_MS)
  })
  return document.createElement("span")
}
