// Keeps words in sight: they shrink to fit their box, and what still lies below it is pointed out.
const SLACK_BELOW = 44 // pixels: the links to the glossary are not worth a sign

// The styles say which fonts follow --fit.
function shrinkToFit(box, ...mustNotWiden) {
  const isCut = () => box.scrollHeight > box.clientHeight + 1 || mustNotWiden.some(each => each.scrollWidth > each.clientWidth + 1)
  for (const scale of [1, 0.93, 0.86, 0.8, 0.74, 0.68, 0.62]) {
    box.style.setProperty("--fit", scale)
    if (!isCut()) return
  }
}

// Shows `sign` while one of `boxes` can scroll down, and makes it do so. Returns the check.
function pointBelow(sign, boxes) {
  const unread = () => boxes.find(box => box.scrollHeight - box.clientHeight - box.scrollTop > SLACK_BELOW)
  const check = () => sign.hidden = !unread()
  sign.onclick = () => unread()?.scrollBy({top: 0.7 * unread().clientHeight})
  boxes.forEach(box => box.addEventListener("scroll", check, {passive: true}))
  return () => requestAnimationFrame(check)
}
