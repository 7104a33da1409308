// Injected into a page by benchmarks/page.py.
(() => {
  const frame = () => new Promise(requestAnimationFrame)
  const afterFrame = () => new Promise(resolve => setTimeout(resolve))
  const plots = () => [...Bokeh.index.all_views()].filter(view => view.repainted)
  const hasData = source => source.get_length() > 0
  const sourcesOf = plot => plot.model.renderers.map(each => each.data_source).filter(Boolean)

  // Milliseconds from the slider's move until every plot whose data changed has painted it.
  window.timeMove = async (slider, value, figure) => {
    const waiting = new Set()
    const undo = []
    const listen = (signal, slot) => {
      signal.connect(slot)
      undo.push(() => signal.disconnect(slot))
    }
    const painted = new Promise(resolve => {
      let hasChanged = false
      // A lesson draws SVG: this is the frame in which its marks set off for the new step.
      const drawing = slider.closest(".board")?.querySelector(".figure svg")
      if (drawing) {
        const watcher = new MutationObserver(() => frame().then(resolve))
        watcher.observe(drawing, {childList: true})
        undo.push(() => watcher.disconnect())
      }
      for (const plot of plots()) {
        for (const source of sourcesOf(plot)) {
          listen(source.properties.data.change, () => {
            waiting.add(plot)
            hasChanged ||= !figure || plot.model.name === figure
          })
        }
        listen(plot.repainted, () => waiting.delete(plot) && hasChanged && !waiting.size && resolve())
      }
    })
    const began = performance.now()
    // React ignores a plain assignment to `value`.
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(slider, value)
    slider.dispatchEvent(new Event("input", {bubbles: true}))
    await painted
    await afterFrame()
    const elapsed = performance.now() - began
    undo.forEach(action => action())
    return elapsed
  }

  // Resolves once the page is drawn, with data in the named source.
  window.firstPlot = async name => {
    const drawn = () => window.Bokeh?.documents?.[0]?.is_idle
    while (!drawn() || !hasData(Bokeh.documents[0].get_model_by_name(name))) await frame()
    await frame()
    await afterFrame()
  }
})()
