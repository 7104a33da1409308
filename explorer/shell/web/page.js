// The bar's behaviour: the two links, and what it says about the server.
(() => {
  const byId = id => document.getElementById(id)

  // Each link leads back to its page as this tab left it.
  try {
    const here = document.querySelector("nav [aria-current]")
    const other = document.querySelector("nav a:not([aria-current])")
    other.search = sessionStorage.getItem(other.pathname) ?? ""
    here.onclick = event => event.preventDefault()
    addEventListener("pagehide", () => sessionStorage.setItem(here.pathname, location.search))
  } catch {} // Storage may be turned off.

  // Bokeh's own event misses a connection that never opens.
  window.WebSocket = class extends WebSocket {
    constructor(...options) {
      super(...options)
      this.addEventListener("close", () => {
        byId("compiling").hidden = true
        byId("offline").hidden = false
        document.querySelector("main").inert = true
      })
    }
  }

  // A page that comes back from the browser's cache has no connection.
  addEventListener("pageshow", event => event.persisted && location.reload())

  async function watchCompiling() {
    const health = await fetch("./health").then(answer => answer.json()).catch(() => null)
    byId("compiling").hidden = !health?.compiling
    if (health && !health.ready) setTimeout(watchCompiling, 500)
  }
  if ("watch" in byId("compiling").dataset) watchCompiling()
})()
