// Runs before the first paint. Figures watch the root's data-theme.
const THEME_KEY = "minimax-explorer-theme"

function applyTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light"
  document.getElementById("theme")?.setAttribute("aria-pressed", dark)
}

function prefersDark() {
  try {
    const chosen = localStorage.getItem(THEME_KEY)
    if (chosen) return chosen === "dark"
  } catch {} // Storage may be turned off.
  return matchMedia("(prefers-color-scheme: dark)").matches
}

function toggleTheme() {
  applyTheme(document.documentElement.dataset.theme !== "dark")
  try { localStorage.setItem(THEME_KEY, document.documentElement.dataset.theme) } catch {}
}

applyTheme(prefersDark())
addEventListener("DOMContentLoaded", () => applyTheme(prefersDark()))
