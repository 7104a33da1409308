// The course around a lesson: its contents, what this browser has finished, and the glossary.
const FINISHED_KEY = "minimax-explorer-finished"

class Contents {
  constructor(board, {chapters, terms}) {
    Object.assign(this, {board, chapters, terms, lessons: chapters.flatMap(([, members]) => members), finished: new Set()})
    board.part("glossary-button").onclick = () => this.lookUp("")
    board.part("search").oninput = () => this.showTerms()
    board.part("close").onclick = () => board.part("glossary").close()
    board.part("glossary").onclick = ({target}) => target === board.part("glossary") && target.close()
  }

  // Storage may be turned off: then the ticks last as long as the page.
  recall() {
    try { JSON.parse(localStorage.getItem(FINISHED_KEY) ?? "[]").forEach(name => this.finished.add(name)) } catch {}
  }

  finish(name) {
    this.recall()
    this.finished.add(name)
    try { localStorage.setItem(FINISHED_KEY, JSON.stringify([...this.finished])) } catch {}
  }

  after(name) {
    return this.lessons[this.lessons.findIndex(lesson => lesson.name === name) + 1]
  }

  link(lesson, className, ...children) {
    return element("a", {className, href: this.board.pages.href(lesson.name), onclick: event => {
      if (event.ctrlKey || event.metaKey) return
      event.preventDefault()
      this.board.openLesson(lesson.name)
    }}, ...children)
  }

  show() {
    this.recall()
    const {lessons, finished} = this
    const next = lessons.find(lesson => !finished.has(lesson.name))
    const count = lessons.filter(lesson => finished.has(lesson.name)).length
    this.board.part("resume").replaceChildren(
      ...next ? [this.link(next, "filled", `${count ? "Go on with" : "Begin with"} “${next.title}”`)] : [],
      element("span", {}, `${count} of ${lessons.length} lessons finished`),
    )
    this.board.part("chapters").replaceChildren(...this.chapters.map(([title, members]) => {
      return element("section", {}, element("h3", {}, title), ...members.map(lesson => {
        const isFinished = finished.has(lesson.name)
        const badge = isFinished ? element("b", {role: "img", ariaLabel: "Finished"}, "✓") : element("b", {}, `${lessons.indexOf(lesson) + 1}`)
        return this.link(lesson, isFinished ? "finished" : "", badge, element("strong", {}, lesson.title), element("span", {}, lesson.question))
      }))
    }))
  }

  lookUp(name) {
    this.board.part("search").value = name
    this.showTerms()
    this.board.part("glossary").showModal()
  }

  showTerms() {
    const wanted = this.board.part("search").value.trim().toLowerCase()
    const found = this.terms.filter(term => term.name.toLowerCase().includes(wanted))
    this.board.part("entries").replaceChildren(...found.flatMap(({name, meaning, lesson}) => [
      element("dt", {}, name, element("small", {}, this.lessons.find(each => each.name === lesson).title)),
      element("dd", {innerHTML: meaning}),
    ]))
    this.board.part("no-entry").hidden = found.length > 0
  }
}
