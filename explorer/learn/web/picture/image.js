// Saves the step as it stands on the screen: its figures, their legends and the caption.
function download(name, blob) {
  const link = element("a", {href: URL.createObjectURL(blob), download: name})
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

function wrapped(context, text, width) {
  const lines = [""]
  for (const word of text.split(" ")) {
    if (context.measureText(`${lines.at(-1)}${word}`).width > width) lines.push("")
    lines[lines.length - 1] += `${word} `
  }
  return lines
}

async function saveImage(name, views, caption, surfaces) {
  const [margin, lineHeight] = [12, 21]
  const shown = views.filter(view => view.axes)
  const area = shown[0].box.parentElement.getBoundingClientRect()
  const canvas = element("canvas")
  const context = canvas.getContext("2d")
  context.font = `15px ${surfaces.font}`
  const lines = wrapped(context, caption, area.width)
  canvas.width = devicePixelRatio * (area.width + 2 * margin)
  canvas.height = devicePixelRatio * (area.height + 3 * margin + lineHeight * lines.length)
  context.fillStyle = surfaces.paper
  context.fillRect(0, 0, canvas.width, canvas.height)
  context.scale(devicePixelRatio, devicePixelRatio)
  context.translate(margin - area.left, margin - area.top)

  function write(text, {left, top, height}, size, colour, alpha = 1) {
    Object.assign(context, {font: `${size}px ${surfaces.font}`, fillStyle: colour, globalAlpha: alpha, textBaseline: "middle"})
    context.fillText(text, left, top + height / 2)
    context.globalAlpha = 1
  }

  for (const view of shown) {
    const size = parseFloat(getComputedStyle(view.box.firstElementChild).fontSize)
    const {left, top, width, height} = view.surface.getBoundingClientRect()
    const source = svg("svg", {xmlns: "http://www.w3.org/2000/svg", width, height}, view.svg.innerHTML.replaceAll("&nbsp;", " "))
    const image = element("img", {src: `data:image/svg+xml,${encodeURIComponent(source)}`})
    await image.decode()
    context.drawImage(image, left, top, width, height)
    write(view.axes.title, view.box.querySelector("h3").getBoundingClientRect(), size, surfaces.ink)
    for (const [text, {item, symbol, colour, alpha}] of view.entries) {
      if (item.classList.contains("absent")) continue
      const swatch = item.firstChild.getBoundingClientRect()
      write(symbol, swatch, size, view.colour(colour), alpha)
      write(text, {left: swatch.right + 4, top: swatch.top, height: swatch.height}, size, surfaces.ink)
    }
  }
  lines.forEach((line, row) => {
    write(line, {left: area.left, top: area.bottom + margin + row * lineHeight, height: lineHeight}, 15, surfaces.ink)
  })
  canvas.toBlob(blob => download(name, blob))
}
