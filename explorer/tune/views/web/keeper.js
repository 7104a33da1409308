// Keeps the visitor's latest files, each with its link, in IndexedDB. Where that fails, it warns.
const MOST_FILES = 5

const result = request => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result)
  request.onerror = () => reject(request.error)
})

let opening = null
function database() {
  if (opening) return opening
  const request = indexedDB.open("minimax-explorer", 1)
  request.onupgradeneeded = () => {
    request.result.createObjectStore("files")
    request.result.createObjectStore("links", {keyPath: "fingerprint"})
  }
  return opening = result(request)
}

const read = async (store, ask) => result(ask((await database()).transaction(store).objectStore(store)))

async function change(act) {
  const transaction = (await database()).transaction(["files", "links"], "readwrite")
  act(transaction.objectStore("files"), transaction.objectStore("links"))
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve
    transaction.onabort = () => reject(transaction.error)
  })
}

const listed = async () => (await read("links", links => links.getAll())).sort((a, b) => b.time - a.time)
const forget = fingerprint => change((...stores) => stores.forEach(store => store.delete(fingerprint)))

// Whether the list has changed.
async function keep({fingerprint, name, link}) {
  const isNew = !await read("links", links => links.count(fingerprint))
  // A copy, since a `File` only points to the disk. A fingerprint starts with the size.
  const sent = sentFiles.get(`${parseInt(fingerprint)} ${name}`)
  const copy = isNew && new Blob([await sent.arrayBuffer()])
  await change((files, links) => {
    if (isNew) files.put(copy, fingerprint)
    links.put({fingerprint, name, link, time: Date.now()})
  })
  for (const old of isNew ? (await listed()).slice(MOST_FILES) : []) await forget(old.fingerprint)
  return isNew
}

export function render({model}) {
  const [send, refused, root] = [sender(model), new Set(), document.documentElement]
  const tell = async () => model.send_msg({kept: await listed().catch(() => []), refused: [...refused]})

  async function follow() {
    const present = model.present
    const {fingerprint} = present
    if (fingerprint && !present.keep) {
      refused.delete(fingerprint)
      await forget(fingerprint).catch(() => {})
      await tell()
    } else if (fingerprint && !refused.has(fingerprint)) {
      if (await keep(present).catch(() => refused.add(fingerprint))) await tell()
    }
    root.toggleAttribute("data-unkept", Boolean(fingerprint) && (refused.has(fingerprint) || !present.keep))
  }

  async function fetchWanted() {
    const fingerprint = model.wanted
    if (!fingerprint) return
    try {
      const {name} = await read("links", links => links.get(fingerprint))
      const content = await read("files", files => files.get(fingerprint))
      send(new File([await content.arrayBuffer()], name))
    } catch {
      model.send_msg({lost: fingerprint})
    }
  }

  let queue = tell()
  model.on("present", () => { queue = queue.then(follow) })
  model.on("wanted", fetchWanted)
  addEventListener("beforeunload", event => {
    if (refused.has(model.present.fingerprint)) event.preventDefault()
  })
  return document.createElement("span")
}
