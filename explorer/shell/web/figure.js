// Keeps a Bokeh figure in step with the page's light or dark theme.
export default ({twins}, figure) => {
  const root = document.documentElement
  const isDark = () => root.dataset.theme === "dark"

  function recolour() {
    const pairs = Object.entries(twins)
    const swap = new Map(isDark() ? pairs : pairs.map(([light, dark]) => [dark, light]))
    for (const model of figure.references()) {
      for (const property of model) {
        if (!property.attr.endsWith("_color") || property.is_unset) continue
        const old = property.get_value()
        const colour = swap.get(old?.value ?? old)
        if (colour === undefined) continue
        const value = old.value === undefined ? colour : {...old, value: colour}
        model.setv({[property.attr]: value}, {sync: false})
      }
    }
  }

  function repaint() {
    recolour()
    const view = Bokeh.index.find_one(figure)
    // Bokeh's own clearing misses the outermost pixels.
    const layer = view?.canvas_view.primary
    layer?.undo_transform(context => context.clearRect(0, 0, layer.canvas.width, layer.canvas.height))
    view?.request_repaint()
  }

  if (isDark()) repaint()
  if (figure.themeObserver) return
  figure.themeObserver = new MutationObserver(() => {
    if (figure.document == null) return figure.themeObserver.disconnect()
    repaint()
  })
  figure.themeObserver.observe(root, {attributeFilter: ["data-theme"]})
}
