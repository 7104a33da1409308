// The boxes, menus and sliders that set an option.
// Each field is {node, show(data)}, and is kept from run to run so that a drag or the focus survives.
function field(label, input, ...more) {
  input.ariaLabel = label
  return element("label", {className: `field ${input.type}`}, element("span", {}, label), input, ...more)
}

const FIELDS = {
  Slider(label, change) {
    const [input, shown] = [element("input", {type: "range", min: 0}), element("b")]
    let [stops, isHeld, latest] = [[], false, null]
    const say = value => shown.textContent = input.ariaValueText = `${Number(value.toPrecision(6))}`
    input.oninput = () => { say(stops[input.value]); change(stops[input.value]) }
    input.onpointerdown = () => { isHeld = true; latest = null }
    input.onpointerup = input.onpointercancel = () => { isHeld = false; if (latest) show(latest) }
    function show(data) {
      if (isHeld) return void (latest = data)
      stops = HELPERS.sorted(new Set([...data.stops, data.value]))
      Object.assign(input, {max: stops.length - 1, value: stops.indexOf(data.value)})
      say(data.value)
    }
    return {node: field(label, input, shown), show}
  },

  Typed(label, change) {
    const input = element("input", {type: "text", spellcheck: false, autocapitalize: "off"})
    let isTyping = false
    input.oninput = () => isTyping = true
    input.onblur = () => isTyping = false
    input.onchange = () => { isTyping = false; change(input.value) }
    return {node: field(label, input), show: ({value}) => isTyping || (input.value = value)}
  },

  Choice(label, change) {
    const input = element("select", {onchange: () => change(input.value)})
    let listed = ""
    return {node: field(label, input), show({choices, value}) {
      if (listed !== `${choices}`) input.replaceChildren(...choices.map(([value, text]) => element("option", {value}, text)))
      listed = `${choices}`
      input.value = value
    }}
  },

  Switch(label, change) {
    const input = element("input", {type: "checkbox", onchange: () => change(input.checked)})
    return {node: field(label, input), show: ({value}) => input.checked = value}
  },
}

// Leaves the box alone if it holds these already: a field that is put back loses the focus.
function fillWith(box, nodes) {
  if (nodes.length !== box.children.length || nodes.some((node, i) => node !== box.children[i])) box.replaceChildren(...nodes)
}
