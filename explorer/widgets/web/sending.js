// Sends a file to the server, each piece when it is asked for.
const PIECE_BYTES = 4 * 2 ** 20

// By name and size, for keeper.js to find once the server has read one.
const sentFiles = globalThis.sentFiles ??= new Map()

function sender(model) {
  let file = null
  let serial = 0
  model.on("msg:custom", async ({serial: wanted, offset}) => {
    if (wanted !== serial) return
    // A file that was moved or changed since it was chosen gives an empty piece.
    const piece = await file.slice(offset, offset + PIECE_BYTES).arrayBuffer().catch(() => null)
    model.send_msg({serial: wanted, piece: piece ?? new ArrayBuffer(0)})
  })
  return chosen => {
    if (!chosen) return
    file = chosen
    sentFiles.set(`${file.size} ${file.name}`, file)
    model.send_msg({serial: ++serial, name: file.name, size: file.size})
  }
}

