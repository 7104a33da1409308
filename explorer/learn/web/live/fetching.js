// Talks to the server, which runs the traces and draws their frames on request.
const FETCH = {around: 20, lowWater: 6, restMs: 150, mostKept: 2000}
const DRAG_MS = 30

// Frames near the shown one are fetched ahead, so that a step waits for nothing.
class FetchedFrames {
  constructor(send) {
    Object.assign(this, {send, kept: new Map(), isWaiting: false, rest: null})
  }

  reset({id, count, frames}) {
    Object.assign(this, {id, count, kept: new Map(frames), isWaiting: false, isFresh: true})
  }

  receive({id, frames}) {
    if (id !== this.id) return
    if (this.kept.size > FETCH.mostKept) this.kept.clear()
    for (const [index, frame] of frames) this.kept.set(index, frame)
    this.isWaiting = false
  }

  get(index) {
    return this.kept.get(index)
  }

  missing(indices) {
    return [...new Set(indices)].filter(index => index >= 0 && index < this.count && !this.kept.has(index))
  }

  want(index) {
    const around = reach => Array.from({length: reach}, (_, i) => [index + i + 1, index - i - 1]).flat()
    const fetchAround = () => this.fetch([...around(FETCH.around), 0, 1, this.count - 1])
    clearTimeout(this.rest)
    if (!this.kept.has(index)) {
      this.isFresh = true
      return this.fetch([index, index - 1])
    }
    // A slider or the scrubber on the move makes neighbours useless: wait until it rests.
    if (this.isFresh) this.rest = setTimeout(fetchAround, FETCH.restMs)
    else if (this.missing(around(FETCH.lowWater)).length) fetchAround()
    this.isFresh = false
  }

  fetch(wanted) {
    const indices = this.missing(wanted)
    if (this.isWaiting || !indices.length) return
    this.isWaiting = true
    this.send({type: "frames", id: this.id, indices})
  }
}

// Sends in order, but of a drag's many positions only the newest every few milliseconds.
function sender(model) {
  let [pending, pause] = [null, null]
  function flush() {
    pause = pending && setTimeout(flush, DRAG_MS)
    if (pending) model.send_msg(pending)
    pending = null
  }
  return message => {
    const isOneOfMany = ["move", "grip", "place", "set"].includes(message.type)
    if (isOneOfMany && (!pending || pending.type === message.type && pending.label === message.label)) {
      pending = message
      if (!pause) flush()
    } else {
      if (pending) model.send_msg(pending)
      pending = null
      model.send_msg(message)
    }
  }
}
