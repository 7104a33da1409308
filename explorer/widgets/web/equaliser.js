// A row of upright sliders, one for each band of x, whose stops are factors on the weights.
export function render({model}) {
  const row = document.createElement("div")
  row.className = "row"
  row.role = "group"
  row.ariaLabel = "Weights along x"
  const distance = (stop, factor) => Math.abs(Math.log(stop / factor))
  const nearest = factor => {
    const distances = model.stops.map(stop => distance(stop, factor))
    return distances.indexOf(Math.min(...distances))
  }

  const bands = model.factors.map((_, index) => {
    const band = document.createElement("div")
    const slider = Object.assign(document.createElement("input"), {
      type: "range", min: 0, max: model.stops.length - 1, ariaLabel: `Weight of band ${index + 1}`,
    })
    const caption = document.createElement("span")
    const set = factor => { model.factors = model.factors.with(index, factor) }
    slider.oninput = () => set(model.stops[slider.value])
    slider.ondblclick = () => set(1)
    band.append(slider, caption)
    row.append(band)
    return {band, slider, caption}
  })

  function update() {
    const [first, last] = model.in_view
    const isZoomed = last - first + 1 < bands.length
    bands.forEach(({band, slider, caption}, index) => {
      const factor = model.factors[index]
      slider.value = nearest(factor)
      slider.ariaValueText = caption.textContent = `×${factor}`
      band.classList.toggle("changed", factor !== 1)
      band.classList.toggle("in-view", isZoomed && first <= index && index <= last)
    })
  }
  model.on(["factors", "in_view"], update)
  update()
  return row
}
