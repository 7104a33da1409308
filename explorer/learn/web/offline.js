// Starts the board in an exported file, which carries every frame.
async function unpacked(id) {
  const bytes = Uint8Array.from(atob(document.getElementById(id).textContent), each => each.charCodeAt(0))
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json()
}

const {kit, outline, place, frames, marks, figures: items} = await unpacked("lesson")
const withMarks = frame => ({...frame, marks: frame.marks?.map(picture => picture.map(id => JSON.parse(marks[id])))})
const stored = {
  get: index => frames[index] && {
    ...withMarks(frames[index]), question: frames[index].question && withMarks(frames[index].question),
  },
  want: () => {},
}
const figures = items.map(item => Bokeh.require("document").Document.from_json(item).roots()[0])
const board = new Board(kit, figures, stored)
board.root.classList.add("ready", "offline")
document.querySelector("main").append(board.root)
board.followTheme()
board.load(outline, place)
for (const {figure, box} of board.views) {
  await Bokeh.embed.add_document_standalone(figure.document, box.lastElementChild)
}
