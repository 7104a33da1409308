// Which step is shown, and the controls that change it: buttons, scrubber, keys, predictions.
const STEP_MS = 1200

class Player {
  // `board` shows frames. `frames` has get(index), which may be undefined for now, and want(index).
  constructor(board, frames, onChange) {
    Object.assign(this, {board, frames, onChange, count: 1, milestones: [], timer: null, asking: null})
    this.place = 0 // Kept when a new trace is shorter; Infinity follows the last step.
    this.shown = null
    this.score = {right: 0, asked: 0}
    this.actions = {
      first: () => this.jump(0),
      back: () => this.jump(Math.max(0, this.index - 1)),
      play: () => this.isPlaying ? this.pause() : this.play(),
      forward: () => { this.pause(); this.advance() },
      last: () => this.jump(Infinity),
      skip: () => this.jump(this.milestones.find(index => index > this.index) ?? Infinity),
    }
    for (const [name, action] of Object.entries(this.actions)) board.part(name).onclick = action
    board.part("scrub").oninput = ({target}) => this.jump(target.value - 1)
    board.part("predict").onchange = () => {
      this.jump(this.predicts && this.index === this.count - 1 ? 0 : this.index - Boolean(this.asking))
    }
  }

  get index() { return Math.min(this.place, this.count - 1) }
  get isPlaying() { return this.timer !== null }
  get predicts() { return this.board.part("predict").checked }

  load({count, milestones}, place) {
    Object.assign(this, {count, milestones, shown: null, verdict: null, mayAsk: false, asking: null})
    if (place !== undefined) {
      this.pause()
      Object.assign(this, {place, score: {right: 0, asked: 0}})
    }
    this.board.part("scrub").max = count
    this.show()
  }

  jump(index) {
    this.pause()
    this.go(index)
  }

  go(index, {mayAsk = false, verdict = null} = {}) {
    const place = index >= this.count - 1 ? Infinity : index
    Object.assign(this, {place, mayAsk, verdict, shown: null, asking: null})
    this.show()
    this.onChange()
  }

  advance() {
    if (this.asking) this.go(this.index) // Moving on skips the question.
    else if (this.index < this.count - 1) this.go(this.index + 1, {mayAsk: this.predicts})
  }

  play() {
    if (this.index === this.count - 1 && !this.asking) this.go(0)
    else this.advance()
    this.keepPlaying()
  }

  keepPlaying() {
    if (this.asking || this.index === this.count - 1) return this.pause()
    this.timer = setTimeout(() => {
      if (this.shown !== null && !this.asking) this.advance()
      this.keepPlaying()
    }, STEP_MS / this.board.part("speed").value)
    this.showPlaying()
  }

  pause() {
    clearTimeout(this.timer)
    this.timer = null
    this.showPlaying()
  }

  showPlaying() {
    const button = this.board.part("play")
    button.ariaLabel = this.isPlaying ? "Pause" : "Play"
    button.classList.toggle("playing", this.isPlaying)
  }

  // Also called when frames arrive, in case the wanted one is among them.
  show() {
    if (!this.board.isShown) return
    const {index} = this
    const frame = this.frames.get(index)
    this.frames.want(index)
    this.board.part("scrub").value = index + 1
    if (!frame || this.shown === index) return
    this.shown = index
    const before = this.mayAsk && this.frames.get(index - 1)
    this.asking = before && frame.question || null
    if (this.asking) {
      const {prompt, choices, marks, values} = this.asking
      this.board.showFrame({caption: prompt, marks: marks ?? before.marks, values, line: null})
      this.board.showChoices(choices, choice => this.answer(choice))
    } else {
      this.board.showFrame(frame, this.verdict)
    }
    this.showPlace(this.asking ? index : index + 1)
  }

  showPlace(number) {
    const text = `step ${number.toLocaleString("en")} of ${this.count.toLocaleString("en")}`
    this.board.part("place").textContent = this.board.part("scrub").ariaValueText = text
    for (const name of ["first", "back"]) this.board.part(name).ariaDisabled = number === 1 && !this.asking
    for (const name of ["forward", "last", "skip"]) this.board.part(name).ariaDisabled = number === this.count
  }

  answer(choice) {
    const {choices, answer, revealed_at} = this.asking
    if (choice >= choices.length) return
    const isRight = choice === answer
    this.score.asked += 1
    this.score.right += isRight
    const tally = `${this.score.right} of ${this.score.asked} so far`
    const text = isRight ? `✓ Right (${tally}).` : `✕ No, the answer is “${choices[answer]}” (${tally}).`
    this.go(revealed_at ?? this.index, {verdict: {isRight, text}})
  }

  // True if the key was the player's.
  press({key, shiftKey, ctrlKey, metaKey}) {
    if (ctrlKey || metaKey) return false
    const right = shiftKey ? "skip" : "forward"
    const name = {ArrowLeft: "back", ArrowRight: right, " ": "play", Home: "first", End: "last"}[key]
    if (name) this.actions[name]()
    else if (this.asking && /^[1-9]$/.test(key)) this.answer(key - 1)
    else return false
    return true
  }
}
