// Each kind of part makes its element once, and returns it with a function that updates it.
// `link.send(value)` tells the server of an act; `link.isAhead()` is true until it has heard.
const ICONS = {
  upload: "M5 20h14v-2H5zM5 10h4v6h6v-6h4l-7-7z",
  download: "M5 20h14v-2H5zM19 9h-4V3H9v6H5l7 7z",
  formula: "M18 4H6v2l6.5 6L6 18v2h12v-3h-7l5-5-5-5h7z",
  undo: "M9 4 3 10l6 6v-5h5a4 4 0 0 1 0 8h-3v2h3a6 6 0 0 0 0-12H9z",
  redo: "m15 4 6 6-6 6v-5h-5a4 4 0 0 0 0 8h3v2h-3a6 6 0 0 1 0-12h5z",
}

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children)
  return made
}

function write(node, text) {
  if (node.textContent !== text) node.textContent = text
}

// A control in an outline, with a small label on its edge.
function outlined(control) {
  const name = element("legend", {ariaHidden: "true"})
  const el = element("fieldset", {role: "none"}, name, control)
  return [el, part => {
    control.ariaLabel = part.label
    control.disabled = Boolean(part.disabled)
    control.ariaInvalid = part.invalid ? "true" : null
    write(name, part.caption ?? part.label)
    el.className = part.look ?? ""
  }]
}

// A page that is not served over HTTPS has no `navigator.clipboard`.
function copy(text, beside) {
  const byHand = () => {
    const box = beside.parentNode.appendChild(element("textarea", {value: text}))
    box.select()
    document.execCommand("copy")
    box.remove()
    beside.focus()
  }
  navigator.clipboard?.writeText(text).catch(byHand) ?? byHand()
}

const PARTS = {
  group(link, {tag}) {
    const el = element(tag ?? "div")
    return [el, part => {
      el.className = part.look
      el.ariaLabel = part.label ?? null
      if (!tag) el.role = part.label ? "group" : null
      link.fill(el, part.parts)
    }]
  },

  text() {
    const el = element("div")
    return [el, ({lines, tone}) => {
      el.className = "text"
      el.dataset.tone = tone // Panel has a style of its own for the class "error".
      el.role = tone === "error" ? "alert" : null
      if (tone === "code") el.tabIndex = 0
      el.replaceChildren(...lines.filter(Boolean).map(textContent => element("p", {textContent})))
    }]
  },

  button(link, {icon}) {
    const [words, summary] = [element("span"), element("small")]
    const el = element("button", {type: "button"}, words, summary)
    if (icon) {
      const picture = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[icon]}"/></svg>`
      el.insertAdjacentHTML("afterbegin", picture)
    }
    return [el, part => {
      el.className = part.look
      el.disabled = Boolean(part.disabled)
      el.ariaPressed = part.pressed ?? null
      el.ariaExpanded = part.expanded ?? null
      el.ariaLabel = part.caption === undefined ? null : part.label
      el.title = part.keys ? `${part.label} (Ctrl+${part.keys[0]})` : part.summary ?? ""
      if (part.keys) el.dataset.keys = part.keys.join(" ")
      write(words, part.caption ?? part.label)
      write(summary, part.summary ?? "")
      el.onclick = () => {
        if (part.copy) copy(part.copy, el)
        link.send()
      }
    }]
  },

  switch(link, {label}) {
    const input = element("input", {type: "checkbox", role: "switch"})
    input.onchange = () => link.send(input.checked)
    return [element("label", {className: "switch"}, input, label), part => {
      if (!link.isAhead()) input.checked = part.value
    }]
  },

  menu(link) {
    const select = element("select", {onchange: () => link.send(select.value)})
    const [el, name] = outlined(select)
    let listed
    return [el, part => {
      name(part)
      if (link.isAhead()) return
      if (listed !== (listed = JSON.stringify(part.choices))) {
        select.replaceChildren(...part.choices.map(([value, words]) => new Option(words, value)))
      }
      select.value = part.value
    }]
  },

  slider(link) {
    const [input, caption] = [element("input", {type: "range", min: 0}), element("span")]
    const el = element("div", {className: "slider"}, caption, input)
    let part, drag = null
    function show() {
      const at = input.valueAsNumber
      input.ariaValueText = part.stops[at]
      el.style.setProperty("--share", `${100 * at / Math.max(part.stops.length - 1, 1)}%`)
      el.classList.toggle("changed", at !== (part.home ?? at))
      write(caption, part.home === undefined ? part.label : part.stops[at])
    }
    input.onpointerdown = () => { drag = Math.random() }
    // A key that is held down is one gesture, as a drag is.
    input.onkeydown = event => { if (!event.repeat) drag = Math.random() }
    input.onkeyup = input.onblur = () => { drag = null }
    input.oninput = () => { show(); link.send(input.valueAsNumber, drag) }
    input.ondblclick = () => { input.value = part.home ?? input.value; input.oninput() }
    return [el, newer => {
      part = newer
      input.ariaLabel = part.label
      input.max = part.stops.length - 1
      el.classList.toggle("marked", Boolean(part.marked))
      if (!link.isAhead()) input.value = part.value
      show()
    }]
  },

  field(link) {
    const input = element("input", {type: "text", spellcheck: false, autocapitalize: "off"})
    const [el, name] = outlined(input)
    function commit() {
      if (input.isTyping) link.send(input.value)
      input.isTyping = false
    }
    input.oninput = () => { input.isTyping = true }
    input.onblur = commit
    return [el, part => {
      name(part)
      input.enterKeyHint = part.submits ? "go" : "done"
      input.placeholder = part.placeholder ?? ""
      if (!input.isTyping && !link.isAhead() && input.value !== part.value) {
        // Tab selects the whole text, and what is typed next must still replace it.
        const wasSelected = input.matches(":focus") && input.selectionEnd - input.selectionStart === input.value.length
        input.value = part.value
        if (wasSelected) input.select()
      }
      input.onkeydown = event => {
        if (event.key !== "Enter") return
        commit()
        if (part.submits) link.press(part.submits)
      }
    }]
  },

  dialog(link, {label, width}) {
    const body = element("div", {className: "column"})
    const el = element("dialog", {ariaLabel: label}, element("h2", {textContent: label}), body)
    el.style.width = `${width}px`
    el.onclose = () => link.press("Close")
    el.onpointerdown = ({target, offsetX: x, offsetY: y}) => {
      const isOutside = x < 0 || y < 0 || x > el.offsetWidth || y > el.offsetHeight
      if (target === el && isOutside) el.close()
    }
    queueMicrotask(() => {
      el.showModal()
      body.querySelector("input[enterkeyhint=go]")?.focus()
    })
    return [el, part => link.fill(body, part.parts)]
  },
}

