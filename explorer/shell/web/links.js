// A link that is too long for a proxy keeps its values in the fragment, which no request carries.
const LONG_LINK_MARK = "?{{ long_link_mark }}"

function linkTo(address) {
  return address.length > {{ long_link }} ? `${LONG_LINK_MARK}#${address}` : address && `?${address}`
}

function currentAddress() {
  return (location.search === LONG_LINK_MARK ? location.hash : location.search).slice(1)
}
