// The bar's behaviour: the two links, and what it says about the server.
(() => {
  const RETRY_MS = 1000
  const [SHORT_LIFE_MS, MOST_SHORT_LIVES] = [60000, 3]
  const GOING_AWAY = 1001
  const byId = id => document.getElementById(id)
  const askHealth = () => fetch("./health", {signal: AbortSignal.timeout(10000)})
    .then(answer => answer.json()).catch(() => null)

  // Each link leads back to its page as this tab left it.
  try {
    const here = document.querySelector("nav [aria-current]")
    const other = document.querySelector("nav a:not([aria-current])")
    other.href += linkTo(sessionStorage.getItem(other.pathname) ?? "")
    here.onclick = event => event.preventDefault()
    addEventListener("pagehide", () => sessionStorage.setItem(here.pathname, currentAddress()))
  } catch {} // Storage may be turned off.

  // A reload brings everything back, unless the page says that it holds something `unkept`.
  // If the server answers but never took the connection, reloading would go on for ever.
  async function reconnect(mayHelp) {
    await new Promise(resolve => setTimeout(resolve, RETRY_MS))
    if ("unkept" in document.documentElement.dataset) byId("retrying").hidden = true
    else if (!await askHealth()) reconnect(true)
    else if (mayHelp) location.reload()
    else byId("retrying").hidden = true
  }

  // What this page asks for may be what brings the server down, and would do so at every reload.
  function keepsFailing() {
    try {
      const count = performance.now() < SHORT_LIFE_MS ? Number(sessionStorage.shortLives ?? 0) + 1 : 0
      sessionStorage.shortLives = count % (MOST_SHORT_LIVES + 1)
      return count > MOST_SHORT_LIVES
    } catch {} // Storage may be turned off.
  }

  // Bokeh's own event misses a connection that never opens.
  window.WebSocket = class extends WebSocket {
    constructor(url, ...options) {
      super(url, ...options)
      this.addEventListener("open", () => url.endsWith(LONG_LINK_MARK) && this.send(currentAddress()))
      this.addEventListener("close", ({code}) => {
        byId("compiling").hidden = true
        byId("offline").hidden = false
        document.querySelector("main").inert = true
        // Firefox closes the connection as soon as the visitor follows a link.
        if (code === GOING_AWAY || keepsFailing()) byId("retrying").hidden = true
        else reconnect(Bokeh.documents.length > 0)
      })
    }
  }

  // A page that comes back from the browser's cache has no connection.
  addEventListener("pageshow", event => event.persisted && location.reload())

  async function watchCompiling() {
    const health = await askHealth()
    byId("compiling").hidden = !health?.compiling
    if (health && !health.ready) setTimeout(watchCompiling, 500)
  }
  if ("watch" in byId("compiling").dataset) watchCompiling()
})()
