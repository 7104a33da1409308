// Keeps the whole state in the address bar. Each lesson, and the contents, is one entry of the history.
const ADDRESS_REST_MS = 350 // Safari refuses more than 100 changes of address in 30 s.

class Address {
  constructor(board) {
    Object.assign(this, {board, page: undefined, pause: null, wanted: null, isReturning: false})
    addEventListener("popstate", () => Object.assign(this, {wanted: null, isReturning: true}))
  }

  // The server has opened what the history asked for, or something else.
  arrive() {
    if (this.isReturning) this.page = undefined
    this.isReturning = false
  }

  update({lesson, link, is_untouched}) {
    if (this.isReturning) return
    const {index, stepper} = this.board
    const rest = is_untouched && !stepper.isShown ? "" : link.replace(/^lesson=\w+/, "")
    const place = `${new URLSearchParams(this.board.place)}${rest}`
    const [page, search] = index === null ? [null, ""] : [lesson, linkTo(`lesson=${lesson}&${place}`)]
    if (this.page !== undefined && page !== this.page) {
      this.write()
      history.pushState(null, "", location.pathname + search)
    }
    Object.assign(this, {page, wanted: search})
    if (this.pause === null) this.write()
  }

  write() {
    clearTimeout(this.pause)
    this.pause = null
    if (this.wanted === null || this.wanted === location.search + location.hash) return
    history.replaceState(null, "", location.pathname + this.wanted)
    this.pause = setTimeout(() => this.write(), ADDRESS_REST_MS)
  }
}
