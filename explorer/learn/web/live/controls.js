// The controls that need the server: a lesson's options, the weights, the selected sample and the signal.
class Controls {
  constructor(board, send, select) {
    Object.assign(this, {board, send, select, fields: new Map(), selected: 0})
  }

  // `target` says what the field sets on the server, or is the function that takes its value.
  field(kind, label, data, target) {
    const key = `${this.board.story.name} ${kind} ${label}`
    if (!this.fields.has(key)) this.fields.set(key, FIELDS[kind](label, value => this.fields.get(key).change(value)))
    const made = this.fields.get(key)
    made.change = typeof target === "function" ? target : value => this.send({type: "set", label, text: `${value}`, ...target})
    made.show(data)
    return made.node
  }

  option(name) {
    const data = this.data.options[name]
    const exact = name === "delta" ? [this.field("Typed", "Exact δ", data, {option: name})] : []
    return [this.field(data.kind, data.label, data, {option: name}), ...exact]
  }

  fill(name, nodes) {
    fillWith(this.board.part(name), nodes)
  }

  show(data = this.data) {
    this.data = data
    const {stepper, reading, index} = this.board
    const names = index === null ? [] : reading.figure?.controls ?? []
    this.fill("part-options", names.flatMap(name => this.option(name)))
    if (!stepper.isShown) return
    this.fill("options", data.stepper.flatMap(name => this.option(name)))
    this.fill("signal", [this.field("Choice", "Signal", data.signal, name => this.send({type: "signal", name}))])
    const stretch = data.stretch ? Object.entries({start: "From index", count: "Samples", every: "One in"}) : []
    this.fill("stretch", stretch.map(([field, label]) => this.field("Typed", label, {value: data.stretch[field]}, {field})))
    this.showWeights(data)
  }

  showWeights({heights, weights}) {
    const index = Math.min(this.selected, heights.length - 1)
    this.fill("sample", [
      this.field("Choice", "Sample", {choices: heights.map((_, i) => [i, `P${i}`]), value: index}, value => this.select(Number(value))),
      this.field("Typed", "Its y", {value: heights[index]}, {field: "height", index}),
      ...weights ? [this.field("Slider", "Its weight", {stops: weights.stops, value: weights.values[index]}, {field: "weight", index})] : [],
    ])
    this.board.part("bands").parentElement.hidden = !weights
    this.fill("bands", (weights?.bands ?? []).map((value, i) => {
      return this.field("Slider", `Weight of band ${i + 1}`, {stops: weights.factors, value}, factor => {
        weights.bands[i] = factor
        this.send({type: "set", label: "Weights", field: "bands", text: `${weights.bands}`})
      })
    }))
  }
}
