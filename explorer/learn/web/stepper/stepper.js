// The algorithm, a step at a time: its picture, its caption, its pseudocode and its values.
const STEP_GLIDE_MS = 240

const mentionedIn = text => [...new Set([...text.matchAll(/\bP(\d+)\b/g)].map(match => Number(match[1])))]

class Stepper {
  constructor(board, frames) {
    Object.assign(this, {board, isShown: false, outline: null})
    this.player = new Player(this, frames, () => board.onMove())
  }

  part(name) {
    return this.board.part(name)
  }

  // Without a `place`, the player stays where it is.
  load({pseudocode, asks}, outline, place) {
    Object.assign(this, {outline, isFresh: true})
    if (!outline.count) return
    this.part("pseudocode").replaceChildren(...pseudocode.map(line => {
      const item = element("li", {textContent: line.trim()})
      item.style.setProperty("--indent", `${line.search(/\S/)}ch`)
      return item
    }))
    this.part("predict").parentElement.hidden = !asks
    this.player.load(outline, place)
  }

  setShown(isShown) {
    if (isShown === this.isShown) return
    Object.assign(this, {isShown, isFresh: true})
    this.player.pause()
    this.player.shown = null
    this.player.show()
  }

  showFrame({marks, values, caption, line}, verdict) {
    const {axes, legends, samples} = this.outline
    const lead = verdict ? [element("strong", {className: verdict.isRight ? "right" : "wrong"}, verdict.text), " "] : []
    this.part("caption").replaceChildren(...lead, caption)
    this.part("choices").replaceChildren()
    this.part("values").replaceChildren(...values.flatMap(([name, value]) => [
      element("dt", {textContent: name}), element("dd", {textContent: value, title: value}),
    ]))
    for (const [i, item] of [...this.part("pseudocode").children].entries()) item.ariaCurrent = i === line ? "step" : null
    const pictures = marks.map((own, i) => ({
      axes: axes[i], legend: legends[i], samples: i ? null : samples, mentioned: mentionedIn(caption),
      marks: own.filter(mark => this.board.isLive || !mark.option),
    }))
    // A new run follows a drag, which must not trail behind the pointer.
    const speed = this.player.isPlaying ? Math.max(1, this.part("speed").value) : 1
    this.board.showPictures(pictures, this.isFresh ? 0 : STEP_GLIDE_MS / speed)
    this.board.fitWords()
    if (!this.isFresh && !this.player.isPlaying) this.part("caption").parentElement.scrollIntoView({block: "nearest"})
    this.isFresh = false
  }

  showChoices(choices, choose) {
    this.part("choices").replaceChildren(...choices.map((textContent, i) => {
      return element("button", {type: "button", className: "outlined", textContent, title: `Key ${i + 1}`, onclick: () => choose(i)})
    }))
    this.board.fitWords()
    this.part("caption").parentElement.scrollIntoView({block: "nearest"})
  }
}
