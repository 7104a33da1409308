// Starts the board in an exported file, which carries every frame.
async function unpacked(id) {
  const bytes = Uint8Array.from(atob(document.getElementById(id).textContent), each => each.charCodeAt(0))
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json()
}

const {course, story, outline, part, place, frames, marks} = await unpacked("lesson")
const withMarks = frame => ({...frame, marks: frame.marks?.map(picture => picture.map(id => JSON.parse(marks[id])))})
const stored = {
  get: index => frames[index] && {
    ...withMarks(frames[index]), question: frames[index].question && withMarks(frames[index].question),
  },
  want: () => {},
}
const board = new Board(JSON.parse(course), stored)
document.querySelector("main").append(board.root)
board.followTheme()
board.tell(JSON.parse(story))
board.stepper.load(board.story, outline, place)
board.go(part)
